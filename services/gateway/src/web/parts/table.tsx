import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { type SortKey, sortBy } from "../../views/sorting.ts";
import { Icon } from "./icon.tsx";

export interface Order {
  column: string;
  descending: boolean;
}

interface TableProps {
  columns: string[];
  order?: Order;
  onOrder(order: Order | undefined): void;
  children: ComponentChildren;
}

/** A column's heading sorts upwards, then downwards, and then gives the first order back. */
function nextOrder(column: string, order?: Order): Order | undefined {
  if (order?.column !== column) return { column, descending: false };
  return order.descending ? undefined : { column, descending: true };
}

/** A table whose owner sorts the rows. */
export function Table({ columns, order, onOrder, children }: TableProps): VNode {
  const direction = order?.descending ? "descending" : "ascending";
  return (
    <div class="table">
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col" aria-sort={column === order?.column ? direction : undefined}>
                <button type="button" class="sort" onClick={() => onOrder(nextOrder(column, order))}>
                  {column}
                  <Icon name={column === order?.column ? direction : "unsorted"} />
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

interface SortedTableProps<T> {
  rows: readonly T[];
  /** Each column's heading, and what it sorts by. */
  columns: Record<string, (row: T) => SortKey>;
  children(row: T): ComponentChildren;
}

/** A table of rows that are all at hand. */
export function SortedTable<T>({ rows, columns, children }: SortedTableProps<T>): VNode {
  const [order, setOrder] = useState<Order>();
  const sorted = order && columns[order.column] ? sortBy(rows, columns[order.column], order.descending) : rows;
  return (
    <Table columns={Object.keys(columns)} order={order} onOrder={setOrder}>
      {sorted.map(children)}
    </Table>
  );
}
