import type { AppComponent, Component, StoreComponent } from "@freshet/components/component";
import type { Params } from "@freshet/graph/graph";
import { withOwnArguments } from "@freshet/graph/own-arguments";
import { APP_SETTINGS, type AppSettings, appSettings, type DataSettings } from "@freshet/graph/settings";
import { DEFAULT_RULES, type Rules } from "../core/rules.ts";

/** Whether the component has a parameter of this name. */
export function declares({ parameters }: Component, name: string): boolean {
  return Object.hasOwn(parameters, name) || Object.values(parameters).some(({ aliases }) => aliases?.includes(name));
}

/**
 * A parameter that the app declares, such as a listener's `timeout`, is never read as the engine's time limit. That is
 * decided again here because graphs stored by release 0.1.0 have no `own_arguments` to say so.
 */
export function settingsOfApp(component: AppComponent, params: Params): AppSettings {
  const shared = APP_SETTINGS.time_limit.aliases.filter((name) => declares(component, name));
  return appSettings(withOwnArguments(params, shared));
}

export function appRules(settings: AppSettings): Rules {
  return {
    ...DEFAULT_RULES,
    isApp: true,
    blockSkip: settings.block_skip,
    effectiveInputs: Math.max(0, settings.n_effective_inputs),
    errorThreshold: settings.input_error_threshold,
    tries: settings.n_tries,
  };
}

export function dataRules(component: StoreComponent, settings: DataSettings, keepData: boolean): Rules {
  const keep = keepData || settings.persist;
  return {
    ...DEFAULT_RULES,
    blockSkip: settings.block_skip,
    endsSession: component.endsSession === true,
    expireAfterUse: settings.expireAfterUse && !keep,
    lifespan: settings.lifespan >= 0 && !keep ? settings.lifespan : Number.POSITIVE_INFINITY,
  };
}
