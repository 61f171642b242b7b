import { SandboxLibrary } from '../../src/sandbox/library.js';

describe('The simulated library', () => {
  it('does twice what it is told twice, so that mistakes show', () => {
    const library = new SandboxLibrary('LIB');
    for (const barcode of ['B1', 'B1']) library.placeHold(barcode, 'P1');
    for (const barcode of ['B2', 'B2']) library.checkOut(barcode, 'P2');
    expect(library.holdsOn('B1')).toHaveLength(2);
    expect(library.ledger.filter(({ action }) => action === 'checkOut')).toHaveLength(2);
  });

  it('lends an item to one patron at a time', () => {
    const library = new SandboxLibrary('LIB');
    library.checkOut('B1', 'P1');
    library.checkOut('B1', 'P2');
    expect(library.allLoans()).toMatchObject([{ barcode: 'B1', patron: 'P1' }]);
  });

  it('ends a loan at one check-in, clears holds at the next, and then has nothing to do', () => {
    const state = new Map();
    const library = new SandboxLibrary('LIB', state);
    library.checkOut('B1', 'P1');
    library.placeHold('B1', 'P2');
    library.recall('B1', 'P2');
    const checkIn = () => [
      library.checkIn('B1'),
      library.standingOf('B1'),
      library.recallsOn('B1'),
    ];
    expect([checkIn(), checkIn(), checkIn()]).toEqual([
      [true, 'onHoldShelf', []],
      [true, undefined, []],
      [false, undefined, []],
    ]);
    expect(state.size).toBe(0);
  });

  it("knows each patron's holds and loans after a restart from JSON", () => {
    const state = new Map();
    const first = new SandboxLibrary('LIB', state);
    const hold = first.placeHold('B1', 'P1');
    first.checkOut('B2', 'P1');
    const second = new SandboxLibrary('LIB', new Map(JSON.parse(JSON.stringify([...state]))));
    expect(second.holdsOf('P1')).toEqual([{ barcode: 'B1', ...hold }]);
    expect(second.borrowedBy('P1')).toEqual(['B2']);
  });
});
