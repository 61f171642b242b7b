import { once } from 'node:events';
import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { openMailer } from '../../src/adapters/mail/open-mailer.js';
import { PartnerOutage, UncertainOutcome } from '../../src/adapters/partner.js';

const from = 'Request desk <desk@library.example>';
const mail = {
  id: 'recall-7',
  to: ['reader@library.example'],
  subject: 'Your recall',
  text: 'It is on its way.',
};

const headerLines = (raw) =>
  raw
    .split('\r\n\r\n')[0]
    .replace(/\r\n\s+/g, ' ')
    .split('\r\n');

describe('mail over SMTP', () => {
  const failure = (responseCode) => Object.assign(new Error('No, for reader@…'), { responseCode });
  const replyFor = { unknown: failure(550), full: failure(452) };
  let received;
  let server;
  let address;
  let mailer;

  beforeAll(async () => {
    server = new SMTPServer({
      disabledCommands: ['STARTTLS'],
      allowInsecureAuth: true,
      disableReverseLookup: true,
      closeTimeout: 100,
      onAuth: ({ username, password }, _session, done) =>
        password === 'p@ss' ? done(null, { user: username }) : done(failure(535)),
      onRcptTo: (recipient, _session, done) => done(replyFor[recipient.address.split('@')[0]]),
      async onData(stream, { envelope }, done) {
        const raw = await text(stream);
        received.push({ to: envelope.rcptTo.map((recipient) => recipient.address), raw });
        if (raw.includes('Hang up')) server.connections.forEach((client) => client.close());
        else done();
      },
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    address = `127.0.0.1:${server.server.address().port}`;
    mailer = openMailer({ smtpUrl: `smtp://desk:p%40ss@${address}`, from, folder: '' });
  });
  beforeEach(() => (received = []));
  afterAll(async () => {
    mailer.close();
    await new Promise((resolve) => server.close(resolve));
  });

  it('delivers the text and attachments under a Message-ID that a repeat would share', async () => {
    const csv = 'barcode,title\n1,Dvořák\n';
    const attachments = [{ fileName: 'rows.csv', contentType: 'text/csv', text: csv }];

    expect(await mailer.send({ ...mail, attachments })).toMatchObject({ accepted: true });
    const [{ to, raw }] = received;
    expect(to).toEqual(mail.to);
    expect(headerLines(raw)).toEqual(
      expect.arrayContaining([
        `From: ${from}`,
        'Subject: Your recall',
        'Message-ID: <recall-7@library.example>',
      ]),
    );
    expect(raw).toContain(mail.text);
    expect(raw).toContain('filename=rows.csv');
    expect(raw).toContain(Buffer.from(csv).toString('base64'));
  });

  it('lets no text become a header, a recipient or a second mail', async () => {
    const forged = 'x\r\nBcc: spy@elsewhere.example';
    await mailer.send({
      ...mail,
      id: forged,
      subject: forged,
      text: 'x\r\n.\r\nMAIL FROM:<spy@elsewhere.example>\r\nThe end',
      attachments: [{ fileName: forged, contentType: `text/${forged}`, text: '' }],
    });

    expect(received.map(({ to }) => to)).toEqual([mail.to]);
    expect(received[0].raw).not.toMatch(/^Bcc:/m);
    expect(received[0].raw).toContain('The end');
    expect(headerLines(received[0].raw)).toContain('Subject: x Bcc: spy@elsewhere.example');
  });

  it.each([
    [[]],
    [['reader']],
    [['reader@library.example, spy@elsewhere.example']],
    [['reader@library.example\r\nBcc: spy@elsewhere.example']],
  ])('refuses the recipients %j, and sends nothing', async (to) => {
    expect(await mailer.send({ ...mail, to })).toMatchObject({ accepted: false });
    expect(received).toEqual([]);
  });

  it('is refused for good by a 5xx reply, which it does not quote', async () => {
    expect(await mailer.send({ ...mail, to: ['unknown@library.example'] })).toEqual({
      accepted: false,
      code: '550',
      message: 'The mail server rejected the mail (550)',
    });
  });

  it('counts as sent when only some recipients are rejected, and says so', async () => {
    expect(await mailer.send({ ...mail, to: ['unknown@library.example', ...mail.to] })).toEqual({
      accepted: true,
      message: expect.stringContaining('not for 1 of them'),
    });
  });

  it('is worth another try after a 4xx reply, a wrong password or a lack of TLS', async () => {
    const sendBy = (smtpUrl) => openMailer({ smtpUrl, from, folder: '' }).send(mail);

    await expect(mailer.send({ ...mail, to: ['full@library.example'] })).rejects.toThrow(
      PartnerOutage,
    );
    await expect(sendBy(`smtp://desk:wrong@${address}`)).rejects.toThrow(PartnerOutage);
    await expect(sendBy(`smtp://${address}`)).rejects.toThrow(PartnerOutage);
    await expect(sendBy(`smtp://desk:p%40ss@${address}?requireTLS=true`)).rejects.toThrow(
      PartnerOutage,
    );
    expect(received).toEqual([]);
  });

  it('is uncertain when the server hangs up without confirming', async () => {
    await expect(mailer.send({ ...mail, text: 'Hang up' })).rejects.toThrow(UncertainOutcome);
  });

  it('reports an outage, without the address, when the server is down', async () => {
    const gone = new SMTPServer({ disabledCommands: ['STARTTLS'] });
    await once(gone.listen(0, '127.0.0.1'), 'listening');
    const smtpUrl = `smtp://127.0.0.1:${gone.server.address().port}`;
    await new Promise((resolve) => gone.close(resolve));

    await expect(openMailer({ smtpUrl, from, folder: '' }).send(mail)).rejects.toMatchObject({
      name: 'PartnerOutage',
      message: 'The mail server cannot be reached (ESOCKET)',
    });
  });
});

describe('mail without a server', () => {
  let parent;
  let folder;
  beforeEach(async () => {
    parent = await mkdtemp(join(tmpdir(), 'shelfbus-mail-'));
    folder = join(parent, 'mail');
  });
  afterEach(() => rm(parent, { recursive: true }));

  it('is one file for each id, however often it is sent', async () => {
    const mailer = openMailer({ from, folder });
    await Promise.all([mailer.send(mail), mailer.send(mail)]);

    expect(await readdir(folder)).toEqual(['recall-7.eml']);
    const raw = await readFile(join(folder, 'recall-7.eml'), 'utf8');
    expect(headerLines(raw)).toContain('To: reader@library.example');
    expect(raw).toContain(mail.text);
  });

  it('stays in its folder, and keeps similar ids apart', async () => {
    const mailer = openMailer({ from, folder });
    for (const id of ['../a', '..:a', '---a']) await mailer.send({ ...mail, id });

    expect(await readdir(parent)).toEqual(['mail']);
    expect(await readdir(folder)).toHaveLength(3);
  });

  it('is worth another try when the folder cannot be made', async () => {
    await writeFile(folder, '');

    await expect(openMailer({ from, folder }).send(mail)).rejects.toThrow(PartnerOutage);
  });
});

it.each([
  [{ from: 'the desk' }, 'The sender of mail must look like'],
  [{ from, smtpUrl: 'http://mail.example' }, 'The SMTP URL must look like'],
  [{ from, smtpUrl: 'smtp://' }, 'The SMTP URL must look like'],
])('the mail settings %j are refused with advice', (settings, advice) => {
  expect(() => openMailer({ folder: '', ...settings })).toThrow(advice);
});
