import type { RawClient, ServiceImplementation } from "nice-grpc";
import type {
  FromTsProtoServiceDefinition,
  TsProtoServiceDefinition,
} from "nice-grpc/lib/service-definitions/ts-proto";

export type { CallOptions } from "nice-grpc-common";

/** A generated `…ServiceDefinition`. */
export type Definition = TsProtoServiceDefinition;

/** A generated client. It behaves the same in process and over gRPC. */
export type ClientOf<D extends Definition> = RawClient<FromTsProtoServiceDefinition<D>>;

/** A service ready to be called in process or served. Without `D`, any service. */
export type Service<D extends Definition = never> = [D] extends [never]
  ? { definition: Definition; implementation: object }
  : { definition: D; implementation: ServiceImplementation<D> };
