import type { AttemptProvenance, DataUse, DropProvenance } from "@freshet/api/provenance";
import type { Attempt, Content } from "@freshet/api/session";
import { recomputeData, reproduceData } from "@freshet/client/provenance";
import { dropStateName, executionStateName } from "@freshet/graph/states";

export function statusOf({ isApp, state }: DropProvenance): string {
  return isApp ? executionStateName(state) : dropStateName(state);
}

export function checksumOf({ checksum }: Content): string {
  return checksum.toString(16).padStart(8, "0");
}

export function dropJson(drop: DropProvenance): object {
  const { oid, name, isApp, dropclass, node, content, signatures } = drop;
  return {
    ...{ oid, name, kind: isApp ? "app" : "data", dropclass, status: statusOf(drop), node, signatures },
    ...{ recomputeData: recomputeData(drop), reproduceData: reproduceData(drop) },
    ...(isApp
      ? { parameters: JSON.parse(drop.parametersJson), attempts: drop.attempts.map(attemptJson) }
      : contentJson(content)),
  };
}

function attemptJson({ attempt, inputs, outputs, omittedInputs, omittedOutputs }: AttemptProvenance): object {
  const { number, node, state, startedAt, endedAt, command, exitCode, error, reusedFrom } = attempt as Attempt;
  return {
    ...{ number, node, status: executionStateName(state), startedAt, endedAt: endedAt || undefined },
    ...{ command: command || undefined, exitCode, error: error || undefined, reusedFrom },
    ...{ inputs: inputs.map(useJson), outputs: outputs.map(useJson) },
    ...{ omittedInputs: omittedInputs || undefined, omittedOutputs: omittedOutputs || undefined },
  };
}

function useJson({ oid, port, content, superseded }: DataUse): object {
  return { oid, port: port || undefined, ...contentJson(content), superseded: superseded || undefined };
}

function contentJson(content: Content | undefined): object {
  return content ? { size: content.size, crc32c: checksumOf(content), location: content.location || undefined } : {};
}
