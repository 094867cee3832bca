// Components declare their parameters in the same terms as the engine declares its settings.
export type { Fault, Parameter, Parameters, ValuesOf } from "@freshet/graph/declared-parameters";
