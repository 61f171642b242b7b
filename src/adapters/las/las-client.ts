import { randomUUID } from 'node:crypto';
import type { Bus } from '../bus/bus.js';
import { callOverHttp, urlUnder } from '../http.js';
import { PartnerOutage, type Verdict } from '../partner.js';
import { readItemStatus } from './item-status.js';
import type { Las, LasItemStatus, LasOrder, Withdrawal } from './las.js';
import {
  BARCODE_WIDTH,
  envelope,
  orderRow,
  refuseTooWide,
  statusFilters,
  withdrawalRow,
  type OutgoingRow,
} from './outgoing.js';
import { orderVerdict, rowsOf, withdrawalVerdict, type ReplyRow } from './replies.js';
import type { LasSettings } from './settings.js';

const PARTNER = 'The warehouse';

const TOO_WIDE: LasItemStatus = {
  text: `Barcode longer than ${BARCODE_WIDTH} characters`,
  standing: 'notOnFile',
  recognized: true,
  customerCode: null,
  workOrder: null,
  destination: null,
};

export function connectLas(locationCode: string, settings: LasSettings, bus: Bus): Las {
  return new LasClient(locationCode, settings, bus);
}

export function orderQueueOf(locationCode: string): string {
  return `las${locationCode}OutgoingQ`;
}

class LasClient implements Las {
  readonly timeoutMs: number;
  readonly ordersByQueue: boolean;

  constructor(
    private readonly locationCode: string,
    private readonly settings: LasSettings,
    private readonly bus: Bus,
  ) {
    this.timeoutMs = settings.timeoutMs;
    this.ordersByQueue = settings.orders === 'queue';
  }

  async heartbeat(): Promise<void> {
    const filter = { lasStatus: [{ imsLocationCode: this.locationCode }] };
    const [row] = await this.get('lasStatus', filter, AbortSignal.timeout(this.timeoutMs));
    if (row?.success.toLowerCase() !== 'true') {
      throw new PartnerOutage(`${PARTNER} reports that it is not ready.`);
    }
  }

  async itemStatuses(barcodes: readonly string[]): Promise<Map<string, LasItemStatus>> {
    const deadline = AbortSignal.timeout(this.timeoutMs);
    const askable = new Set(barcodes.filter((barcode) => barcode.length <= BARCODE_WIDTH));
    const rows = new Map<string, ReplyRow>();
    for (const filter of statusFilters(askable)) {
      for (const row of await this.get('itemStatus', filter, deadline)) {
        if (row.itemStatus) rows.set(comparable(row.itemBarcode), row);
      }
    }

    const statuses = new Map<string, LasItemStatus>();
    for (const barcode of barcodes) {
      const row = rows.get(comparable(barcode));
      if (row)
        statuses.set(barcode, readItemStatus(row.itemStatus, row.CustomerCode, this.settings));
      else if (!askable.has(barcode)) statuses.set(barcode, TOO_WIDE);
    }
    return statuses;
  }

  async order(order: LasOrder): Promise<Verdict | 'queued'> {
    const row = orderRow(order);
    const refused = refuseTooWide(row);
    if (refused) return refused;
    if (!this.ordersByQueue) {
      return this.post(order.type === 'EDD' ? 'retrieveEDD' : 'retrieveItem', row, orderVerdict);
    }
    const queue = this.settings.orderQueue ?? orderQueueOf(this.locationCode);
    await this.bus.send(queue, envelope(row), {
      // SendId lets a reader tell the broker's second delivery from a second order.
      headers: { RequestType: order.type, SendId: randomUUID() },
      persistent: true,
    });
    return 'queued';
  }

  async withdraw(withdrawal: Withdrawal): Promise<Verdict> {
    const row = withdrawalRow(withdrawal);
    const route =
      withdrawal.kind === 'direct' ? 'permanentlyRetrieveItem' : 'permanentlyRetrieveItemIndirect';
    return refuseTooWide(row) ?? (await this.post(route, row, withdrawalVerdict));
  }

  private async get(route: string, filter: object, deadline: AbortSignal): Promise<ReplyRow[]> {
    const url = this.urlOf(route);
    url.searchParams.set('filter', JSON.stringify(filter));
    const reply = await callOverHttp({ partner: PARTNER, url, repeatable: true, deadline });
    const rows = rowsOf(reply.json());
    if (!reply.ok || rows.length === 0) throw reply.noVerdict();
    return rows;
  }

  private async post(
    route: string,
    sent: OutgoingRow,
    verdictOf: (row: ReplyRow) => Verdict,
  ): Promise<Verdict> {
    const reply = await callOverHttp({
      partner: PARTNER,
      url: this.urlOf(route),
      headers: { 'content-type': 'application/json' },
      body: envelope(sent),
      repeatable: false,
      deadline: AbortSignal.timeout(this.timeoutMs),
    });
    const barcode = comparable(String(sent.itemBarcode));
    const row = rowsOf(reply.json()).find(
      ({ itemBarcode }) => !itemBarcode || comparable(itemBarcode) === barcode,
    );
    const verdict = row && verdictOf(row);
    if (!verdict || (verdict.accepted && !reply.ok)) throw reply.noVerdict();
    return verdict;
  }

  private urlOf(route: string): URL {
    return urlUnder(this.settings.url, `/lasapi/rest/lasapiSvc/${route}`);
  }
}

/** LAS may echo a barcode as it has it on file rather than as it was asked. */
function comparable(barcode: string): string {
  return barcode.trim().toUpperCase();
}
