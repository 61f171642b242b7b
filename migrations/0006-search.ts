import type { Migration, SchemaEditor } from '../src/db/schema-editor.js';
import { InputError } from '../src/support/input-error.js';

/** Of every term in the full-text index. No server can be set to refuse it as too long. */
const TERM_LENGTH = 10;
const CALL_NUMBER_KEY = "SUBSTR(REPLACE(REPLACE(CALL_NUMBER, ' ', ''), '.', ''), 1, 100)";

export const search: Migration = {
  name: '0006-search',
  async up(schema) {
    const mysql = schema.dialect === 'mysql';
    // Compared by code point, so that both databases sort alike.
    const exact = `CHARACTER VARYING(100)${mysql ? ' COLLATE utf8mb4_bin' : ''} NOT NULL`;
    await schema.table(
      'bib_search_t',
      {
        BIBLIOGRAPHIC_ID: 'INTEGER NOT NULL',
        MATERIAL_TYPE: 'VARCHAR(10) NOT NULL',
        SORT_TITLE: exact,
        MATCH_TITLE: exact,
        TERMS: mysql ? 'LONG VARCHAR CHARACTER SET ascii COLLATE ascii_bin' : 'CLOB',
      },
      ['BIBLIOGRAPHIC_ID'],
    );
    await schema.index('bib_search_t', ['SORT_TITLE']);

    await schema.execute(
      `CREATE TABLE IF NOT EXISTS bib_key_t (
         KIND TINYINT NOT NULL, KEY_VALUE ${exact}, BIBLIOGRAPHIC_ID INT NOT NULL,
         PRIMARY KEY (KIND, KEY_VALUE, BIBLIOGRAPHIC_ID)
       ) ${mysql ? 'ENGINE=InnoDB DEFAULT CHARSET=utf8mb4' : 'WITHOUT ROWID'}`,
    );
    await schema.index('bib_key_t', ['BIBLIOGRAPHIC_ID']);

    // The database keeps it up to date, whoever changes a call number.
    if (!(await hasCallNumberKey(schema))) {
      await schema.table('item_t', {
        CALL_NUMBER_KEY: `VARCHAR(100) AS (${CALL_NUMBER_KEY}) ${mysql ? 'STORED' : 'VIRTUAL'}`,
      });
    }
    await schema.index('item_t', ['CALL_NUMBER_KEY']);
    await schema.index('item_t', ['CUSTOMER_CODE']);
    await (mysql ? mysqlIndexes(schema) : sqliteIndexes(schema));
  },
};

async function hasCallNumberKey(schema: SchemaEditor): Promise<boolean> {
  if (schema.dialect === 'mysql') {
    return (await schema.columnsOf('item_t')).includes('CALL_NUMBER_KEY');
  }
  const hidden = "SELECT 1 FROM pragma_table_xinfo('item_t') WHERE name = 'CALL_NUMBER_KEY'";
  return (await schema.query(hidden)).length > 0;
}

async function mysqlIndexes(schema: SchemaEditor): Promise<void> {
  const [server] = await schema.query<{ least: number }>(
    'SELECT @@innodb_ft_min_token_size AS `least`',
  );
  if (server && server.least > TERM_LENGTH) {
    throw new InputError(`Set the server's innodb_ft_min_token_size to ${TERM_LENGTH} or less.`);
  }
  const existing = await schema.query("SHOW INDEX FROM bib_search_t WHERE Index_type = 'FULLTEXT'");
  if (existing.length === 0) {
    await schema.execute('CREATE FULLTEXT INDEX bib_search_t_terms ON bib_search_t (TERMS)');
  }
  await schema.index('item_t', ['IS_DELETED']);
  await schema.index('item_t', ['CATALOGING_STATUS']);
}

async function sqliteIndexes(schema: SchemaEditor): Promise<void> {
  const add = 'INSERT INTO bib_search_fts (rowid, TERMS) VALUES (new.BIBLIOGRAPHIC_ID, new.TERMS);';
  const drop = `INSERT INTO bib_search_fts (bib_search_fts, rowid, TERMS)
                VALUES ('delete', old.BIBLIOGRAPHIC_ID, old.TERMS);`;
  const statements = [
    `CREATE VIRTUAL TABLE IF NOT EXISTS bib_search_fts USING fts5(
       TERMS, content = bib_search_t, content_rowid = BIBLIOGRAPHIC_ID,
       tokenize = ascii, detail = none, columnsize = 0)`,
    `CREATE TRIGGER IF NOT EXISTS bib_search_added AFTER INSERT ON bib_search_t BEGIN ${add} END`,
    `CREATE TRIGGER IF NOT EXISTS bib_search_removed AFTER DELETE ON bib_search_t BEGIN ${drop} END`,
    `CREATE TRIGGER IF NOT EXISTS bib_search_changed AFTER UPDATE ON bib_search_t
     WHEN old.TERMS <> new.TERMS BEGIN ${drop} ${add} END`,
    // Partial, or SQLite would take them for a good way to the live items, which are nearly all.
    'CREATE INDEX IF NOT EXISTS item_t_deaccessioned ON item_t (ITEM_ID) WHERE IS_DELETED = 1',
    `CREATE INDEX IF NOT EXISTS item_t_incomplete ON item_t (ITEM_ID)
     WHERE CATALOGING_STATUS = 'Incomplete'`,
  ];
  for (const statement of statements) await schema.execute(statement);
}
