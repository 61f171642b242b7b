import type { SchemaEditor } from '../../src/db/schema-editor.js';

/** Evens out what a database that SCSB wrote may hold, and one of ours never does. */
export async function adoptRows(schema: SchemaEditor): Promise<void> {
  if (schema.dialect !== 'mysql') return;
  await schema.widen('item_t', 'CGD_CHANGE_LOG', 45, 'VARCHAR(45)');
  await schema.widen('holdings_t', 'CONTENT', 2 ** 24, 'LONGBLOB NOT NULL');
  await defaultUnusedColumns(schema);

  const untitled = await schema.query('SELECT 1 FROM bibliographic_t WHERE TITLE IS NULL LIMIT 1');
  if (untitled.length === 0) return;
  await schema.rows('counter_t', 'NAME', [{ NAME: 'adopted at', VALUE: Date.now() }]);

  for (const table of ['bibliographic_t', 'holdings_t', 'item_t']) {
    await schema.execute(`UPDATE ${table} SET IS_DELETED = 0 WHERE IS_DELETED IS NULL`);
  }
  await schema.execute(
    `UPDATE item_t i LEFT JOIN collection_group_t g ON g.COLLECTION_GROUP_ID = i.COLLECTION_GROUP_ID
     SET i.CATALOGING_STATUS = IF(g.COLLECTION_GROUP_CODE <> 'NA', 'Complete', 'Incomplete')
     WHERE i.CATALOGING_STATUS IS NULL`,
  );
  await schema.execute(
    `UPDATE bibliographic_t b SET b.CATALOGING_STATUS = IF(EXISTS (
       SELECT 1 FROM bibliographic_item_t l JOIN item_t i ON i.ITEM_ID = l.ITEM_ID
       WHERE l.BIBLIOGRAPHIC_ID = b.BIBLIOGRAPHIC_ID AND i.CATALOGING_STATUS = 'Complete'
     ), 'Complete', 'Incomplete') WHERE b.CATALOGING_STATUS IS NULL`,
  );
  // Earlier releases had this status under what is now its description.
  await schema.execute(
    `UPDATE request_item_t r
     JOIN request_item_status_t was ON was.REQUEST_STATUS_ID = r.REQUEST_STATUS_ID
     JOIN request_item_status_t parked ON parked.REQUEST_STATUS_CODE = 'LAS_REFILE_REQUEST_PLACED'
     SET r.REQUEST_STATUS_ID = parked.REQUEST_STATUS_ID
     WHERE was.REQUEST_STATUS_CODE IN ('REQUESTS PLACED ON SCH', 'REQUESTS_PLACED_ON_SCH')`,
  );
}

/** Shelfbus never writes these, so they must not be what stops a new row. */
async function defaultUnusedColumns(schema: SchemaEditor): Promise<void> {
  const defaults = [
    ['item_t', 'IS_CGD_PROTECTION', '0'],
    ['institution_t', 'ILS_PROTOCOL', "''"],
  ] as const;
  for (const [table, column, value] of defaults) {
    if (!(await schema.columnsOf(table)).includes(column)) continue;
    await schema.execute(`ALTER TABLE ${table} ALTER COLUMN ${column} SET DEFAULT ${value}`);
  }
}
