import type { Replica } from "@freshet/api/replica_catalog";
import type { Connection, Row } from "./jdbcrc-connection.ts";

/** A row of `copies`: `id` is the copy's own key, and `owner` ties it to its attributes. */
export interface Stored {
  id: string;
  owner: string;
}

/** How one generation of Pegasus keeps its entries. */
export interface Layout {
  /** The table by which it is known. */
  table: string;
  copies: string;
  attributes: string;
  /** `existing` is the row of the same copy, if there is one. */
  store(connection: Connection, replica: Replica, existing: Stored | undefined): Promise<void>;
  remove(connection: Connection, stored: Stored): Promise<void>;
}

/** Pegasus stores a missing site as this word. */
export const NO_SITE = "NULL";

const idOf = ([row]: Row[]): string => String(row.id);

/** Attributes belong to the name here, and so all its copies share them. */
const BY_NAME: Layout = {
  table: "rc_pfn",
  copies: "select pfn_id as id, lfn_id as owner, lfn, pfn, site from rc_lfn join rc_pfn using (lfn_id) order by pfn_id",
  attributes: 'select lfn_id as owner, "key" as name, value from rc_meta',

  async store({ query }, { lfn, pfn, site, attributes }, existing) {
    const known = await query("select lfn_id as id from rc_lfn where lfn = $1", [lfn]);
    const owner = idOf(
      known.length > 0 ? known : await query("insert into rc_lfn (lfn) values ($1) returning lfn_id as id", [lfn]),
    );
    if (!existing)
      await query("insert into rc_pfn (lfn_id, pfn, site) values ($1, $2, $3)", [owner, pfn, site || NO_SITE]);
    for (const [key, value] of Object.entries(attributes)) {
      await query('delete from rc_meta where lfn_id = $1 and "key" = $2', [owner, key]);
      await query('insert into rc_meta (lfn_id, "key", value) values ($1, $2, $3)', [owner, key, value]);
    }
  },

  async remove({ query }, { id, owner }) {
    await query("delete from rc_pfn where pfn_id = $1", [id]);
    if ((await query("select 1 from rc_pfn where lfn_id = $1", [owner])).length > 0) return;
    await query("delete from rc_meta where lfn_id = $1", [owner]);
    await query("delete from rc_lfn where lfn_id = $1", [owner]);
  },
};

/** The oldest of these tables have no `site` column, only an attribute `pool`. */
const BY_COPY: Layout = {
  table: "rc_attr",
  copies: "select id as owner, rc_lfn.* from rc_lfn order by id",
  attributes: "select id as owner, name, value from rc_attr",

  async store({ query }, { lfn, pfn, site, attributes }, existing) {
    const [columns] = await query("select rc_lfn.* from (select 1) as one left join rc_lfn on 1 = 0");
    const hasSite = "site" in columns;
    let id = existing?.id;
    if (id === undefined) {
      const [names, marks] = hasSite ? ["lfn, pfn, site", "$1, $2, $3"] : ["lfn, pfn", "$1, $2"];
      const values = hasSite ? [lfn, pfn, site || NO_SITE] : [lfn, pfn];
      id = idOf(await query(`insert into rc_lfn (${names}) values (${marks}) returning id`, values));
      if (!hasSite && site) await query("insert into rc_attr (id, name, value) values ($1, 'pool', $2)", [id, site]);
    }
    await query("delete from rc_attr where id = $1 and name not in ('pool', 'site')", [id]);
    for (const [name, value] of Object.entries(attributes)) {
      await query("insert into rc_attr (id, name, value) values ($1, $2, $3)", [id, name, value]);
    }
  },

  async remove({ query }, { id }) {
    await query("delete from rc_attr where id = $1", [id]);
    await query("delete from rc_lfn where id = $1", [id]);
  },
};

/** Newest first. */
export const LAYOUTS = [BY_NAME, BY_COPY];
