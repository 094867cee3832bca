import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { AppSession } from "@freshet/test/app-context";
import { systemProgram } from "@freshet/test/peers";
import { isRunning } from "@freshet/test/processes";
import { describe, expect, it } from "vitest";
import { COMMAND_APPS } from "../components.ts";

const MPI = "MPIApp";

const SUM = `
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
int main(int argc, char **argv) {
  int rank, sum;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  int part = atoi(argv[1]) + rank;
  MPI_Reduce(&part, &sum, 1, MPI_INT, MPI_SUM, 0, MPI_COMM_WORLD);
  if (rank == 0) fprintf(fopen(argv[2], "w"), "%d", sum);
  return MPI_Finalize();
}`;

describe.skipIf(!systemProgram("mpirun") || !systemProgram("mpicc"))("with Open MPI", () => {
  it("runs the ranks in one communicator", async () => {
    const session = new AppSession(COMMAND_APPS);
    execFileSync("mpicc", ["-x", "c", "-", "-o", join(session.dir, "sum")], { input: SUM });
    const params = {
      command: "./sum %base%",
      args: ["%o0"],
      num_of_procs: 3,
      applicationArgs: { base: { value: 10 } },
    };
    await session.run(MPI, params, { outputs: [{ oid: "the sum", storage: "file" }] });
    expect(session.text("the sum")).toBe("33");
  });

  it("reports how every rank ended", async () => {
    const command = "case $OMPI_COMM_WORLD_RANK in 2) exit 7;; 3) sleep 99;; esac";
    await expect(new AppSession(COMMAND_APPS).run(MPI, { command, maxprocs: 5 })).rejects.toThrow(
      "rank 2 exited with code 7; ranks 0-1, 4 exited with code 0; rank 3 had to be stopped",
    );
  });

  it("ends every rank on cancel", async () => {
    const attempt = new AppSession(COMMAND_APPS).start(MPI, { command: "echo $$; sleep 99; true", num_of_procs: 2 });
    await expect.poll(() => attempt.log("stdout"), { timeout: 60_000 }).toMatch(/\d+\n\d+\n/);
    attempt.cancel();
    await expect(attempt.ended).rejects.toThrow("cancelled");
    expect(attempt.log("stdout").split("\n", 2).map(Number).map(isRunning)).toEqual([false, false]);
  });
});
