import { readFileSync } from 'node:fs';
import net from 'node:net';
import tls from 'node:tls';
import type { BrokerAddress, BrokerOptions } from './broker-url.js';

/** Calls `ready` once it is safe to send a password: with TLS, after the broker has been verified. */
export function openSocket(
  { host, port, tls: secure }: BrokerAddress,
  options: BrokerOptions,
  ready: () => void,
): net.Socket {
  // Read for each connection, so that a renewed certificate needs no restart.
  const read = (file?: string) => (file ? readFileSync(file) : undefined);
  const socket = secure
    ? tls.connect(
        {
          host,
          port,
          servername: options.servername ?? (net.isIP(host) ? undefined : host),
          ca: read(options.ca),
          cert: read(options.cert),
          key: read(options.key),
        },
        ready,
      )
    : net.connect({ host, port }, ready);
  // A frame is written in pieces, and Nagle's algorithm would hold the last one back for 40 ms.
  return socket.setNoDelay(true);
}
