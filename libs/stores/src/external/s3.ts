import type { ExternalStore, StoredDrop } from "@freshet/components/store";
import type { ValuesOf } from "@freshet/graph/declared-parameters";
import { s3Delete, s3Download, s3Size } from "@freshet/transfer/s3/objects";
import type { S3Object } from "@freshet/transfer/s3/requests";
import { s3Upload } from "@freshet/transfer/s3/upload";
import type { S3 } from "./parameters.ts";

type Values = ValuesOf<typeof S3>;

function objectOf({ values, oid }: StoredDrop<Values>): S3Object {
  return {
    bucket: values.Bucket,
    key: values.Key ?? oid,
    endpoint: values.endpoint_url,
    region: values.region_name,
    profile: values.profile_name,
    accessKeyId: values.aws_access_key_id,
    secretAccessKey: values.aws_secret_access_key,
  };
}

export const s3Store: ExternalStore<Values> = {
  kind: "external",
  url: (drop) => `s3://${drop.values.Bucket}/${objectOf(drop).key}`,
  size: (drop, signal) => s3Size(objectOf(drop), signal),
  read: (drop, signal) => s3Download(objectOf(drop), signal),
  write: (drop, file, signal) => s3Upload(file, objectOf(drop), signal),
  delete: (drop) => s3Delete(objectOf(drop)),
};
