import {
  DeadlockException,
  TransactionContext,
  UniqueConstraintViolationException,
} from '@mikro-orm/core';
import type { EntityManager } from '@mikro-orm/knex';
import { connect, type ConnectOptions, type Orm } from './connect.js';
import { loadMasterCodes, type MasterCodes } from './master-codes.js';
import { migrate } from './migrate.js';
import { type Dialect, Session, Transaction } from './session.js';

const MAX_TRANSACTION_TRIES = 5;

/** SQLite has one connection, so waiting for it from inside a transaction would wait for ever. */
export function assertOutsideTransaction(): void {
  if (TransactionContext.getEntityManager()?.isInTransaction()) {
    throw new Error('Inside a transaction, use that transaction to reach the database');
  }
}

export class Database extends Session {
  closed = false;

  private constructor(
    private readonly orm: Orm,
    dialect: Dialect,
    codes: MasterCodes,
    /** The migrations that opening it applied. */
    readonly migrated: string[],
  ) {
    super(dialect, codes);
  }

  /** Connects, and brings the tables up to date. */
  static async open(options: ConnectOptions): Promise<Database> {
    const { orm, dialect } = await connect(options);
    try {
      const em = orm.em.fork();
      const migrated = await migrate(em, dialect);
      const codes = await loadMasterCodes(em.getPlatform(), (sql) => em.execute(sql));
      return new Database(orm, dialect, codes, migrated);
    } catch (error) {
      await orm.close(true);
      throw error;
    }
  }

  get em(): EntityManager {
    assertOutsideTransaction();
    return this.orm.em.fork();
  }

  /**
   * Runs `work` again when it loses a race (a deadlock, or a unique key that another writer took),
   * so it must have no effect outside the database; `afterCommit` is the place for those.
   */
  async transaction<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    for (let tries = 1; ; tries++) {
      try {
        const [result, tx] = await this.em.transactional(async (em) => {
          const tx = new Transaction(em, this);
          // Takes the write lock first. SQLite waits for that, but fails a reader that upgrades.
          if (this.dialect === 'sqlite') await tx.run('DELETE FROM counter_t WHERE 0');
          return [await work(tx), tx] as const;
        });
        tx.committed();
        return result;
      } catch (error) {
        const lostRace =
          error instanceof DeadlockException || error instanceof UniqueConstraintViolationException;
        if (!lostRace || tries === MAX_TRANSACTION_TRIES) throw error;
      }
    }
  }

  close(): Promise<void> {
    this.closed = true;
    return this.orm.close(true);
  }
}
