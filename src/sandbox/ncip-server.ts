import { NcipFormatError, parseXml, writeMessage } from '../adapters/ils/ncip/xml.js';
import { type SandboxAnswer, type SandboxHttpServer, startHttpServer } from './http-server.js';
import type { SandboxLibrary } from './library.js';
import { NcipDesk, type NcipDeskOptions, problem } from './ncip-desk.js';

export interface NcipServerOptions extends NcipDeskOptions {
  /** By default, a free one. */
  port?: number;
}

/** Serves a simulated library by NCIP 2, on loopback. `url` is the address to post to. */
export async function startNcipServer(
  library: SandboxLibrary,
  options: NcipServerOptions = {},
): Promise<SandboxHttpServer> {
  const desk = new NcipDesk(library, options);

  async function answerTo(xml: string) {
    try {
      return await desk.answer(parseXml(xml));
    } catch (error) {
      if (!(error instanceof NcipFormatError)) throw error;
      return problem('Invalid Message Syntax Error', `Received ${error.message}.`);
    }
  }

  const server = await startHttpServer(async ({ body }): Promise<SandboxAnswer> => {
    const answer = await answerTo(body);
    if (typeof answer === 'string') return answer;
    return { status: 200, contentType: 'application/xml', body: writeMessage(answer) };
  }, options.port);
  return { ...server, url: `${server.url}/ncip` };
}
