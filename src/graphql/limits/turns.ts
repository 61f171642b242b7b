import { MAX_COST } from './cost.js';

/** A results page costs a few thousand points, and never waits. */
const MAX_COST_WITHOUT_TURN = 20_000;

let costInHand = 0;
const waiting: { cost: number; start: () => void }[] = [];

function startThoseThatFit(): void {
  for (let [next] = waiting; next && costInHand + next.cost <= MAX_COST; [next] = waiting) {
    waiting.shift();
    costInHand += next.cost;
    next.start();
  }
}

async function takeTurn<Result>(cost: number, work: () => Result): Promise<Awaited<Result>> {
  await new Promise<void>((start) => {
    waiting.push({ cost, start });
    startThoseThatFit();
  });
  try {
    return await work();
  } finally {
    costInHand -= cost;
    startThoseThatFit();
  }
}

/** Costly operations share one heap, so those that run together may cost only as much as one. */
export function inTurn<Result>(
  cost: number,
  work: () => Result,
): Result | Promise<Awaited<Result>> {
  return cost <= MAX_COST_WITHOUT_TURN ? work() : takeTurn(cost, work);
}
