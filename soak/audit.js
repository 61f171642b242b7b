import { LIBRARIES, PATRON_MARK, WAREHOUSES } from './workload.js';

function tally(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** All that the partners did, by their own account, as `BARCODE PARTNER action`. */
function workAt(sandbox) {
  return [
    ...LIBRARIES.flatMap((at) =>
      sandbox.library(at).ledger.map(({ barcode, action }) => `${barcode} ${at} ${action}`),
    ),
    // A warehouse turns a second order away because the item is out. It was still sent twice.
    ...WAREHOUSES.flatMap((at) =>
      sandbox
        .warehouse(at)
        .receivedOrders.filter(({ errorCode }) => ['', 'itemNotIn'].includes(errorCode))
        .map(({ itemBarcode }) => `${itemBarcode} ${at} order`),
    ),
  ];
}

/** Sets what was sent against what the partners did. The gateway only says what it has flagged. */
export function auditWork(sent, onFile, sandbox) {
  const workFor = ({ barcode, work }) => work.map((call) => `${barcode} ${call}`);
  const done = tally(workAt(sandbox));
  const due = tally(sent.flatMap(workFor));
  const byId = new Map(onFile.map((request) => [request.id, request]));
  const sentIds = new Set(sent.map(({ id }) => id));
  const [lost, flagged] = [[], []];

  for (const request of sent) {
    const { status = 'not on file', flaggedSteps: [step] = [] } = byId.get(request.id) ?? {};
    const undone = workFor(request).filter((call) => (done.get(call) ?? 0) < due.get(call));
    const name = `${request.kind} ${request.id} of ${request.barcode}`;
    if (step) flagged.push(`${name}: ${step.step} at ${step.partner}: ${step.reason}`);
    else if (status !== request.status || undone.length > 0) {
      lost.push(`${name} is ${status}; not done: ${undone.join(', ') || 'nothing'}`);
    }
  }
  const twice = [
    ...[...done].filter(([call, times]) => times > (due.get(call) ?? 0)).map(([call]) => call),
    ...onFile
      .filter(({ id }) => !sentIds.has(id))
      .map(({ id }) => `request ${id} is a second copy`),
  ];
  return { lost, twice, flagged, calls: [...done.values()].reduce((sum, times) => sum + times, 0) };
}

export function auditEvents(heard, onFile) {
  const times = tally(heard);
  const events = onFile.flatMap(({ timeline }) => timeline.map(({ id }) => id));
  return {
    events: events.length,
    missed: events.filter((id) => !times.has(id)),
    repeated: events.filter((id) => times.get(id) > 1),
  };
}

export function auditLogs(lines, keys) {
  const secrets = [PATRON_MARK, ...Object.values(keys)];
  return {
    lines: lines.length,
    stray: lines.filter((line) => !line.startsWith('{"level":')),
    leaks: lines.filter((line) => secrets.some((secret) => line.toLowerCase().includes(secret))),
  };
}
