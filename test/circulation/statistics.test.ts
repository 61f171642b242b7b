import { lastDays } from '../../src/support/calendar.js';
import { useGateway } from '../support/gateway.js';

describe('request statistics', () => {
  const gateway = useGateway({ clock: { now: () => new Date('2026-03-09T16:00:00Z') } });
  const QUERY = `query ($days: Int! = 3, $timeZone: String! = "UTC") {
    requestStatistics(days: $days, timeZone: $timeZone) {
      total byStatus { status count } byDay { date count byType { type count } }
    }
  }`;
  const statistics = async (code, variables) =>
    (await gateway.as(code).query(QUERY, variables)).requestStatistics;

  beforeAll(async () => {
    const requests = [
      ['PUL', 'PUL', 'RETRIEVAL', '2026-03-06T23:59:59Z'],
      ['PUL', 'PUL', 'RETRIEVAL', '2026-03-08T04:59:59Z'],
      ['CUL', 'PUL', 'RETRIEVAL', '2026-03-09T03:59:59Z'],
      ['CUL', 'CUL', 'EDD', '2026-03-09T04:00:00Z'],
    ];
    for (const [requester, owner, type, madeAt] of requests) {
      const id = await gateway.as(requester).place(await gateway.addItem({ owner }), { type });
      await gateway.as(requester).until(id, `${type}_ORDER_PLACED`);
      const backdate = 'UPDATE request_item_t SET CREATED_DATE = ? WHERE REQUEST_ID = ?';
      await gateway.runtime.db.run(backdate, [new Date(madeAt), id]);
    }
  });

  it('counts by status, by day and by type, and lists quiet days too', async () => {
    const retrieval = { type: 'RETRIEVAL', count: 1 };
    expect(await statistics('RECAP')).toEqual({
      total: 3,
      byStatus: [
        { status: 'RETRIEVAL_ORDER_PLACED', count: 2 },
        { status: 'EDD_ORDER_PLACED', count: 1 },
      ],
      byDay: [
        { date: '2026-03-07', count: 0, byType: [] },
        { date: '2026-03-08', count: 1, byType: [retrieval] },
        { date: '2026-03-09', count: 2, byType: [retrieval, { type: 'EDD', count: 1 }] },
      ],
    });
  });

  it("parts the days at the caller's midnight, across a change of the clocks", async () => {
    const { byDay } = await statistics('RECAP', { timeZone: 'America/New_York' });
    expect(byDay.map(({ count }) => count)).toEqual([1, 1, 1]);
  });

  it("counts only requests for the caller's patrons or items", async () => {
    const totals = ['PUL', 'CUL', 'NYPL', 'RECAP'].map(
      async (code) => (await statistics(code, { days: 366 })).total,
    );
    expect(await Promise.all(totals)).toEqual([3, 2, 0, 4]);
  });

  it.each([
    [{ days: 0 }, 'days must be from 1 to 366'],
    [{ days: 367 }, 'days must be from 1 to 366'],
    [{ timeZone: 'Mars/Olympus' }, 'timeZone must be the IANA name'],
  ])('names what is wrong with %j', async (variables, message) => {
    await expect(statistics('PUL', variables)).rejects.toThrow(`BAD_USER_INPUT: ${message}`);
  });
});

it.each([
  ['Asia/Kathmandu', '2026-01-01', '2025-12-31T18:15:00Z', 24],
  ['Pacific/Kiritimati', '2026-01-01', '2025-12-31T10:00:00Z', 24],
  ['America/New_York', '2026-11-01', '2026-11-01T04:00:00Z', 25],
  ['America/Havana', '2026-03-08', '2026-03-08T05:00:00Z', 23],
])('knows that in %s, %s starts at %s and has %i hours', (timeZone, date, at, hours) => {
  const start = new Date(at);
  const end = new Date(start.getTime() + hours * 3_600_000);
  expect(lastDays(1, timeZone, start)).toEqual([{ date, start, end }]);
});
