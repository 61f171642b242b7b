import { itemsCall, raceReads } from '../harness/calls.js';
import { atLeast, reportRatio } from '../harness/figures.js';

export const title = 'GraphQL: 20 items by barcode, with availability and title';

export async function run(stage) {
  const servers = {
    Shelfbus: await stage.gateway(),
    floor: await stage.contender('floor'),
    Mercurius: await stage.contender('mercurius'),
    textbook: await stage.contender('textbook'),
  };
  const { Shelfbus, floor, Mercurius, textbook } = await raceReads(stage, servers, itemsCall);
  reportRatio('to the floor', Shelfbus, floor, atLeast(0.7));
  reportRatio('to Mercurius with jit and loaders', Shelfbus, Mercurius, atLeast(1));
  reportRatio('to Apollo with ORM entities', Shelfbus, textbook, atLeast(5));
}
