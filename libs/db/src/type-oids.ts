// Drizzle converts dates and JSON itself, so both drivers must hand these types through as text.
export const TEXT_TYPE_OIDS = [1082, 1083, 1114, 1184];
export const JSON_TYPE_OIDS = [114, 3802];

/** Read as a number by both drivers. */
export const BIGINT_TYPE_OID = 20;

export const BYTEA_TYPE_OID = 17;
