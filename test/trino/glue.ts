/** The stack's Glue catalog in moto, behind a proxy that mends the three ways in which moto departs from Glue. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { Glue } from '@aws-sdk/client-glue';
import { REGION } from '../support/cloud/template.ts';
import { freePort, startServer } from './server-process.ts';

/** Glue gives every storage descriptor a number of buckets. */
const withBuckets = (key, value) => (key === 'StorageDescriptor' ? { NumberOfBuckets: 0, ...value } : value);

async function askMoto(moto, incoming) {
  const input = await json(incoming);
  // To Glue an empty expression is none.
  if (input.Expression === '') delete input.Expression;
  const { authorization, 'content-type': type, 'x-amz-target': target } = incoming.headers;
  const headers = { authorization, 'content-type': type, 'x-amz-target': target };
  const reply = await fetch(moto, { method: 'POST', headers, body: JSON.stringify(input) });
  const text = await reply.text();
  if (!reply.ok) return { status: reply.status, body: text };
  const output = JSON.parse(text || '{}', withBuckets);
  if (target.endsWith('.BatchGetPartition')) output.UnprocessedKeys ??= [];
  return { status: reply.status, body: JSON.stringify(output) };
}

async function startProxy(moto) {
  const proxy = createServer(async (incoming, outgoing) => {
    const { status, body } = await askMoto(moto, incoming).catch((error) => ({ status: 502, body: `${error}` }));
    outgoing.writeHead(status, { 'content-type': 'application/x-amz-json-1.1' }).end(body);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  return proxy;
}

export async function startGlue(python, { folder, env }) {
  const port = await freePort();
  const moto = `http://127.0.0.1:${port}/`;
  const stopMoto = await startServer({
    name: 'moto',
    command: python,
    args: ['-m', 'moto.server', '--host', '127.0.0.1', '--port', `${port}`],
    env,
    folder,
    isReady: async () => (await fetch(`${moto}moto-api/`)).ok,
  });
  const proxy = await startProxy(moto);
  const endpoint = `http://127.0.0.1:${proxy.address().port}`;
  const client = new Glue({ endpoint, region: REGION, credentials: { accessKeyId: 'admin', secretAccessKey: 'test' } });
  async function stop() {
    proxy.closeAllConnections();
    proxy.close();
    await stopMoto();
  }
  return { endpoint, client, stop };
}

/** What CloudFormation does with the template's database and tables. */
export async function deployCatalog({ client }, stack) {
  for (const { DatabaseInput } of stack.all('Glue::Database')) await client.createDatabase({ DatabaseInput });
  for (const { DatabaseName, TableInput } of stack.all('Glue::Table'))
    await client.createTable({ DatabaseName, TableInput });
}
