/**
 * How a simulated partner can misbehave.
 * - `refuse`: answer no, and change nothing.
 * - `stall`: change nothing, and never answer.
 * - `dropRequest`: change nothing, and hang up.
 * - `dropReply`: do the work, then hang up.
 */
export type Fault = 'refuse' | 'stall' | 'dropRequest' | 'dropReply';

/** In place of a reply: `stall` leaves the caller waiting, and `hangUp` cuts the connection. */
export type Silence = 'stall' | 'hangUp';

/** Chooses a fault, or none, for a call. A promise holds the call back until it settles. */
export type FaultRule<Operation> = (
  operation: Operation,
  barcode: string | undefined,
) => Fault | undefined | Promise<Fault | undefined>;

/** The misbehaviour ordered of one partner. Its server asks before it serves each call. */
export class Faults<Operation extends string> {
  #rules: FaultRule<Operation>[] = [];

  /** Returns a function that withdraws the rule. */
  add(rule: FaultRule<Operation>): () => void {
    this.#rules = [...this.#rules, rule];
    return () => {
      this.#rules = this.#rules.filter((other) => other !== rule);
    };
  }

  /** Spoils the next such call, and resolves when it comes. */
  once(operation: Operation, fault: Fault, barcode?: string): Promise<void> {
    return new Promise((resolve) => {
      let spent = false;
      const withdraw = this.add((called, calledFor) => {
        if (spent || called !== operation || (barcode && calledFor !== barcode)) return undefined;
        spent = true;
        withdraw();
        resolve();
        return fault;
      });
    });
  }

  clear(): void {
    this.#rules = [];
  }

  async choose(operation: Operation, barcode?: string): Promise<Fault | undefined> {
    for (const rule of this.#rules) {
      const fault = await rule(operation, barcode);
      if (fault) return fault;
    }
    return undefined;
  }
}

/** Serves one call, unless a fault is ordered for it. */
export async function obeying<Operation extends string, Reply>(
  faults: Faults<Operation>,
  operation: Operation,
  barcode: string | undefined,
  handlers: { serve(): Reply; refuse(): Reply },
): Promise<Reply | Silence> {
  switch (await faults.choose(operation, barcode)) {
    case undefined:
      return handlers.serve();
    case 'refuse':
      return handlers.refuse();
    case 'stall':
      return 'stall';
    case 'dropRequest':
      return 'hangUp';
    case 'dropReply':
      handlers.serve();
      return 'hangUp';
  }
}
