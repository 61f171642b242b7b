import { availabilityCall, raceReads } from '../harness/calls.js';
import { atLeast, reportRatio } from '../harness/figures.js';

export const title = 'REST availability of 50 barcodes';

export async function run(stage) {
  const servers = { Shelfbus: await stage.gateway(), floor: await stage.contender('floor') };
  const { Shelfbus, floor } = await raceReads(stage, servers, availabilityCall);
  reportRatio('to the floor', Shelfbus, floor, atLeast(0.85));
}
