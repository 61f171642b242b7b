import { Button, Divider, Group, Table, Text, VisuallyHidden } from '@mantine/core';
import type { Key, ReactNode } from 'react';
import type { Paging } from '../api/use-paging.js';
import type { PageInfoFragment } from '../generated/operations.js';
import classes from './data-table.module.css';

export interface Column<Row> {
  header: string;
  cell: (row: Row) => ReactNode;
  /** Buttons, at the end of the row, under a header that only screen readers get. */
  isActions?: boolean;
  /** Set to the right, under a header that may wrap. */
  isNumber?: boolean;
  /** Left out on a tablet. */
  isMinor?: boolean;
}

interface DataTableProps<Row> {
  label: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  keyOf: (row: Row) => Key;
  empty?: ReactNode;
}

export function DataTable<Row>({ label, columns, rows, keyOf, empty }: DataTableProps<Row>) {
  if (rows.length === 0) return empty;
  const layoutOf = ({ isMinor, isNumber }: Column<Row>) =>
    ({ visibleFrom: isMinor ? 'lg' : undefined, ta: isNumber ? 'right' : undefined }) as const;
  return (
    <div className={classes.scroller} role="group" aria-label={label} tabIndex={0}>
      <Table aria-label={label} verticalSpacing="xs" tabularNums>
        <Table.Thead>
          <Table.Tr>
            {columns.map((column) => (
              <Table.Th
                key={column.header}
                scope="col"
                style={column.isNumber ? { whiteSpace: 'normal' } : undefined}
                {...layoutOf(column)}
              >
                {column.isActions ? (
                  <VisuallyHidden>{column.header}</VisuallyHidden>
                ) : (
                  column.header
                )}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row) => (
            <Table.Tr key={keyOf(row)}>
              {columns.map((column) => (
                <Table.Td key={column.header} {...layoutOf(column)}>
                  {column.isActions ? (
                    <Group gap={6} justify="flex-end" wrap="nowrap" w="max-content" ml="auto">
                      {column.cell(row)}
                    </Group>
                  ) : (
                    column.cell(row)
                  )}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}

/** A cell with a quieter second line. */
export function TwoLines({ children, below }: { children: ReactNode; below: ReactNode }) {
  return (
    <>
      <div>{children}</div>
      <Text size="xs" c="dimmed" component="div">
        {below}
      </Text>
    </>
  );
}

interface PagerProps {
  paging: Paging;
  pageInfo: PageInfoFragment;
}

export function Pager({ paging, pageInfo: { hasNextPage, endCursor } }: PagerProps) {
  if (paging.number === 1 && !hasNextPage) return null;
  const button = { variant: 'default', size: 'xs' };
  return (
    <>
      <Divider />
      <Group justify="flex-end" gap="xs" px="lg" py="sm">
        <Text size="sm" c="dimmed" mr="auto" role="status">
          Page {paging.number}
        </Text>
        <Button {...button} disabled={paging.number === 1} onClick={paging.previous}>
          Previous
        </Button>
        <Button
          {...button}
          disabled={!hasNextPage}
          onClick={() => endCursor && paging.next(endCursor)}
        >
          Next
        </Button>
      </Group>
    </>
  );
}

interface PagedTableProps<Row> extends Omit<DataTableProps<Row>, 'rows' | 'keyOf'> {
  page: { nodes: readonly Row[]; pageInfo: PageInfoFragment };
  paging: Paging;
}

/** One page of one of the API's lists. */
export function PagedTable<Row extends { id: string }>({
  page,
  paging,
  ...table
}: PagedTableProps<Row>) {
  return (
    <>
      <DataTable {...table} rows={page.nodes} keyOf={({ id }) => id} />
      <Pager paging={paging} pageInfo={page.pageInfo} />
    </>
  );
}
