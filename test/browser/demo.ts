import { ensureBuilt } from '../../scripts/ensure-built.js';
import { launchBrowser } from '../support/browser.js';
import { useGateway } from '../support/gateway.js';
import { Visitor } from './visitor.js';

/** One demo for a file, and a new visitor for each test. A problem that the visitor met fails it. */
export function useDemo(onArrival) {
  let browser;
  let visitor;
  beforeAll(async () => {
    await ensureBuilt();
    browser = await launchBrowser();
  });
  const gateway = useGateway({ timing: { stuckAfterMs: 300 } });
  afterAll(() => browser?.close());

  beforeEach(async () => {
    visitor = await Visitor.arrive(browser, gateway.url);
    onArrival(visitor);
  });
  afterEach(async () => {
    await visitor.page.context().close();
    expect(visitor.problems).toEqual([]);
  });
  return gateway;
}

/** The id of a retrieval that was made through the API, once the warehouse has its order. */
export async function placed(gateway, institution, barcode, input) {
  const id = await gateway.as(institution).place(barcode, input);
  await gateway.as(institution).until(id, 'RETRIEVAL_ORDER_PLACED');
  return id;
}
