import { maxHeaderSize, STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { Failure } from './failures.js';

function describe(code: string, timeoutSeconds: number): Failure {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') {
    const message = `The call did not arrive whole within the limit of ${timeoutSeconds} seconds.`;
    return { status: 408, message };
  }
  if (code === 'HPE_HEADER_OVERFLOW') {
    const message = `The address and headers are over the limit of ${maxHeaderSize} bytes.`;
    return { status: 431, message };
  }
  return { status: 400, message: 'The call is not valid HTTP.' };
}

/** Answers a call that Node gave up reading, so that no route can answer it. */
export function refuseUnreadable(socket: Socket, code: string, timeoutSeconds: number): void {
  const { status, message } = describe(code, timeoutSeconds);
  // `success` and `errors` are what the callers of the two doors look for.
  const body = JSON.stringify({ success: false, message, errors: [{ message }] });
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    'connection: close',
    'content-type: application/json',
    `content-length: ${body.length}`,
  ];
  if (socket.writable) socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  socket.destroy();
}
