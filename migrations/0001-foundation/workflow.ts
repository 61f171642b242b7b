import { type SchemaEditor, SERIAL } from '../../src/db/schema-editor.js';

export async function workflowTables(schema: SchemaEditor): Promise<void> {
  await schema.table('counter_t', { NAME: 'VARCHAR(100) NOT NULL', VALUE: 'BIGINT NOT NULL' }, [
    'NAME',
  ]);

  await schema.table('outbox_t', {
    TASK_ID: SERIAL,
    KIND: 'VARCHAR(45) NOT NULL',
    QUEUE_NAME: 'VARCHAR(100) NOT NULL',
    LANE: 'VARCHAR(150)',
    PRIORITY: 'INT NOT NULL',
    SUBJECT_ID: 'INT',
    PAYLOAD: 'LONGTEXT NOT NULL',
    DUE_AT: 'BIGINT',
    RELAYED_UNTIL: 'BIGINT NOT NULL',
    LEASE: 'VARCHAR(36)',
    WOKEN: 'TINYINT(1) NOT NULL',
    IN_DOUBT: 'TINYINT(1) NOT NULL',
    VERDICT: 'TEXT',
    REPEAT_ORDERED: 'TINYINT(1) NOT NULL',
    FAILURES: 'INT NOT NULL',
    FAILING_SINCE: 'BIGINT',
    PROBLEM: 'TEXT',
    FLAGGED: 'TINYINT(1) NOT NULL',
    CREATED_DATE: 'DATETIME NOT NULL',
  });
  await schema.index('outbox_t', ['QUEUE_NAME', 'PRIORITY', 'DUE_AT']);
  await schema.index('outbox_t', ['LANE']);
  await schema.index('outbox_t', ['KIND', 'SUBJECT_ID']);

  await schema.table('event_t', {
    EVENT_ID: SERIAL,
    FEED_POSITION: 'BIGINT',
    TOPIC: 'VARCHAR(45) NOT NULL',
    SUBJECT_ID: 'INT NOT NULL',
    DATA: 'TEXT NOT NULL',
    CREATED_DATE: 'DATETIME NOT NULL',
  });
  await schema.index('event_t', ['FEED_POSITION']);
  await schema.index('event_t', ['TOPIC', 'SUBJECT_ID']);
}
