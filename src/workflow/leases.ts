import { randomUUID } from 'node:crypto';
import type { Database } from '../db/database.js';
import { Task } from '../db/entities/workflow.js';
import type { Transaction } from '../db/session.js';
import type { Timing } from './timing.js';

/** Another process took the task over, so whatever this attempt meant to record is dropped. */
export class LeaseLost extends Error {
  override name = 'LeaseLost';
}

/**
 * The tasks that this process is running. A lease is just a due time in the future that keeps being
 * pushed back: when the process dies, the task falls due like any other.
 */
export class Leases {
  readonly #held = new Set<Task>();

  constructor(
    private readonly db: Database,
    private readonly timing: Timing,
  ) {}

  /** Null when the task is done, not due, or in other hands: all usual for a repeated message. */
  async take(id: number): Promise<Task | null> {
    const now = Date.now();
    const lease = randomUUID();
    const taken = await this.db.em.nativeUpdate(
      Task,
      { id, dueAt: { $lte: now } },
      { lease, dueAt: now + this.timing.leaseMs, relayedUntil: 0, woken: false },
    );
    const task = taken ? await this.db.em.findOne(Task, { id, lease }) : null;
    if (task) this.#held.add(task);
    return task;
  }

  forget(task: Task): void {
    this.#held.delete(task);
  }

  async renew(): Promise<void> {
    const dueAt = Date.now() + this.timing.leaseMs;
    for (const { id, lease } of [...this.#held]) {
      await this.db.em.nativeUpdate(Task, { id, lease, dueAt: { $lt: dueAt } }, { dueAt });
    }
  }

  /** The lease is made to outlast the call, so that nobody investigates one that is under way. */
  async recordCall({ id, lease }: Task, timeoutMs: number): Promise<void> {
    const dueAt = Date.now() + Math.max(this.timing.leaseMs, timeoutMs + this.timing.doubtMs);
    // A verdict that came since the task was read makes the call needless.
    const where = { id, lease, verdict: null };
    const changes = { inDoubt: true, repeatOrdered: false, dueAt };
    if (!(await this.db.em.nativeUpdate(Task, where, changes))) {
      await this.db.em.nativeUpdate(Task, { id, lease }, { lease: null, dueAt: Date.now() });
      throw new LeaseLost();
    }
  }

  async complete(tx: Transaction, { id, lease }: Task): Promise<void> {
    if (!(await tx.em.nativeDelete(Task, { id, lease }))) throw new LeaseLost();
  }

  async release(tx: Transaction, { id, lease }: Task, changes: Partial<Task>): Promise<void> {
    if (!(await tx.em.nativeUpdate(Task, { id, lease }, { ...changes, lease: null }))) {
      throw new LeaseLost();
    }
    await tx.em.nativeUpdate(Task, { id, woken: true }, { dueAt: Date.now() });
  }
}
