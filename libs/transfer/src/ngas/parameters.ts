const SECONDS = { type: "number", min: 0.01, max: 86_400 } as const;

/** Shared by the NGAS drop and the archiving app. */
export const NGAS_SERVER = {
  ngasSrv: { type: "string", default: "localhost", description: "The server's host name, or its whole URL." },
  ngasPort: { type: "integer", default: 7777, min: 1, max: 65535, description: "Its port. 443 means HTTPS." },
  ngasFileId: { type: "string", description: "The file's ID in the archive. By default the data drop's oid." },
  ngasMime: { type: "string", default: "application/octet-stream", description: "The type to archive it as." },
  ngasCommand: {
    type: "string",
    default: "QARCHIVE",
    options: ["QARCHIVE", "ARCHIVE"],
    description: "ARCHIVE lets the server choose a volume by the type.",
  },
  ngasConnectTimeout: { ...SECONDS, default: 10, description: "Seconds to wait for a connection." },
  ngasTimeout: { ...SECONDS, default: 60, description: "Seconds for which the server may be silent." },
} as const;

export interface NgasValues {
  ngasSrv: string;
  ngasPort: number;
  ngasFileId: string | undefined;
  ngasMime: string;
  ngasCommand: string;
  ngasConnectTimeout: number;
  ngasTimeout: number;
}
