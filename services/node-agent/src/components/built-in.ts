import { COMMAND_APPS } from "@freshet/apps/commands/components";
import { FUNCTION_APPS } from "@freshet/apps/functions/components";
import { NETWORK_APPS } from "@freshet/apps/network/components";
import { PEGASUS_APPS } from "@freshet/apps/pegasus/components";
import { SIMPLE_APPS } from "@freshet/apps/simple/components";
import type { Component } from "@freshet/components/component";
import { EXTERNAL_STORES } from "@freshet/stores/external/components";
import { LOCAL_STORES } from "@freshet/stores/local/components";

export const BUILT_IN_COMPONENTS: readonly Component[] = [
  ...SIMPLE_APPS,
  ...COMMAND_APPS,
  ...FUNCTION_APPS,
  ...NETWORK_APPS,
  ...PEGASUS_APPS,
  ...LOCAL_STORES,
  ...EXTERNAL_STORES,
];
