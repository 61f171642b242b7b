import { type Migration, type SchemaEditor, SERIAL } from '../src/db/schema-editor.js';

export const catalogExports: Migration = {
  name: '0011-exports',
  async up(schema) {
    await schema.table('export_t', {
      EXPORT_ID: SERIAL,
      REQUESTING_INST_ID: 'INT NOT NULL',
      KIND: 'VARCHAR(20) NOT NULL',
      IS_FEED: 'TINYINT(1) NOT NULL',
      STATUS: 'VARCHAR(20) NOT NULL',
      NAME: 'VARCHAR(255) NOT NULL',
      PLAN: 'TEXT NOT NULL',
      PROGRESS: 'LONGTEXT NOT NULL',
      EMAIL_ID: 'VARCHAR(254)',
      NEXT_SINCE_DATE: 'DATETIME NOT NULL',
      CREATED_BY: 'VARCHAR(100) NOT NULL',
      CREATED_DATE: 'DATETIME NOT NULL',
      FINISHED_DATE: 'DATETIME',
    });
    await schema.index('export_t', ['REQUESTING_INST_ID']);
    await schema.rows('counter_t', 'NAME', [{ NAME: 'export horizon', VALUE: 0 }]);
    for (const table of ['bibliographic_t', 'holdings_t', 'item_t']) {
      await schema.index(table, ['LAST_UPDATED_DATE']);
    }

    await schema.table('item_departure_t', {
      DEPARTURE_ID: SERIAL,
      BIBLIOGRAPHIC_ID: 'INT NOT NULL',
      ITEM_ID: 'INT NOT NULL',
      BARCODE: 'VARCHAR(45) NOT NULL',
      OWNING_INST_ITEM_ID: 'VARCHAR(45) NOT NULL',
      OWNING_INST_ID: 'INT NOT NULL',
      COLLECTION_GROUP_ID: 'INT NOT NULL',
      IMS_LOCATION_ID: 'INT NOT NULL',
      CREATED_DATE: 'DATETIME NOT NULL',
    });
    await schema.index('item_departure_t', ['BIBLIOGRAPHIC_ID', 'CREATED_DATE']);
    await schema.index('item_departure_t', ['CREATED_DATE']);
    await departuresUnderScsb(schema);

    // For reports. The first lets items be counted by group without reading their rows.
    await schema.index('item_t', [
      'OWNING_INST_ID',
      'IMS_LOCATION_ID',
      'COLLECTION_GROUP_ID',
      'IS_DELETED',
    ]);
    await schema.index('deaccession_t', ['CREATED_DATE']);
  },
};

/** What SCSB's own deleted feed would list, so that partners' feeds can go on where it stopped. */
async function departuresUnderScsb(schema: SchemaEditor): Promise<void> {
  const departures = (group: string, which: string) =>
    schema.execute(
      `INSERT INTO item_departure_t (BIBLIOGRAPHIC_ID, ITEM_ID, BARCODE, OWNING_INST_ITEM_ID,
         OWNING_INST_ID, COLLECTION_GROUP_ID, IMS_LOCATION_ID, CREATED_DATE)
       SELECT l.BIBLIOGRAPHIC_ID, i.ITEM_ID, i.BARCODE, i.OWNING_INST_ITEM_ID, i.OWNING_INST_ID,
         ${group}, i.IMS_LOCATION_ID, COALESCE(i.LAST_UPDATED_DATE, i.CREATED_DATE)
       FROM item_t i JOIN bibliographic_item_t l ON l.ITEM_ID = i.ITEM_ID
       WHERE ${which} AND i.IMS_LOCATION_ID IS NOT NULL`,
    );
  await schema.execute('DELETE FROM item_departure_t');
  await departures('i.COLLECTION_GROUP_ID', 'i.IS_DELETED = 1');
  for (const code of ['Shared', 'Open', 'Committed', 'Uncommittable']) {
    await departures(
      `(SELECT MIN(COLLECTION_GROUP_ID) FROM collection_group_t WHERE COLLECTION_GROUP_CODE = '${code}')`,
      `i.CGD_CHANGE_LOG = '${code}ToPrivate'`,
    );
  }
}
