/** Trino with only its Hive connector, under the name that Athena gives the catalog. It knows no endpoint but the harness's. */
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { REGION } from '../support/cloud/template.ts';
import { freePort, startServer } from './server-process.ts';

const CATALOG = 'awsdatacatalog';

/** The queries are small, so the optimising compiler and a parallel collector would cost more than they save. */
const JVM_OPTIONS = [
  '-Xmx3G',
  '-XX:TieredStopAtLevel=1',
  '-XX:+UseSerialGC',
  '-XX:ReservedCodeCacheSize=256M',
  '-Djdk.attach.allowAttachSelf=true',
  '-Dfile.encoding=UTF-8',
  '-Duser.timezone=UTC',
  '-Dcom.amazonaws.sdk.disableEc2Metadata=true',
];

const serverProperties = (port) => ({
  'node.environment': 'test',
  'node.bind-ip': '127.0.0.1',
  'node.internal-address': '127.0.0.1',
  'http-server.http.port': port,
  'http-server.log.enabled': false,
  'discovery.uri': `http://127.0.0.1:${port}`,
  'web-ui.enabled': false,
  'task.concurrency': 1,
  // A join must not be what keeps a view to the latest run's files, since Athena may not prune through one.
  'enable-dynamic-filtering': false,
});

/** It reads the bucket through the harness's gateway, as a holder of `AccountsPolicy`. */
const hiveProperties = ({ env, stack }, glue) => ({
  'connector.name': 'hive',
  'hive.metastore': 'glue',
  'hive.metastore.glue.endpoint-url': glue.endpoint,
  'hive.metastore.glue.region': REGION,
  'hive.metastore.glue.aws-access-key': 'trino',
  'hive.metastore.glue.aws-secret-key': 'test',
  // moto would give every segment all the partitions.
  'hive.metastore.glue.partitions-segments': 1,
  'hive.s3.endpoint': env.AWS_ENDPOINT_URL,
  'hive.s3.region': REGION,
  'hive.s3.aws-access-key': stack.outputs.AccountsPolicy,
  'hive.s3.aws-secret-key': 'test',
  'hive.s3.path-style-access': true,
  'hive.s3.ssl.enabled': false,
  'hive.s3.max-client-retries': 0,
  // The stack keeps no statistics in Glue.
  'hive.table-statistics-enabled': false,
});

function writeProperties(path, properties) {
  const lines = Object.entries(properties).map(([key, value]) => `${key}=${value}\n`);
  writeFileSync(path, lines.join(''));
}

export async function startTrino({ home, java }, cloud, glue) {
  const folder = join(cloud.folder, 'trino');
  for (const name of ['etc/catalog', 'plugin']) mkdirSync(join(folder, name), { recursive: true });
  symlinkSync(join(home, 'plugin/hive'), join(folder, 'plugin/hive'));
  const port = await freePort();
  writeProperties(join(folder, 'etc/config.properties'), serverProperties(port));
  writeProperties(join(folder, `etc/catalog/${CATALOG}.properties`), hiveProperties(cloud, glue));

  const url = `http://127.0.0.1:${port}`;
  const query = (sql) => queryTrino(url, cloud.stack.outputs.Database, sql);
  /** For a few seconds after it has started, Trino has not yet found its own node. Any other error is left to the tests. */
  async function isReady() {
    const { starting } = await (await fetch(`${url}/v1/info`)).json();
    if (starting) return false;
    const failure = await query('SELECT max(points) FROM runs').catch((error) => error);
    return !failure.message?.includes('No nodes available');
  }
  const stop = await startServer({
    name: 'trino',
    command: java,
    args: ['-cp', join(home, 'lib/*'), ...JVM_OPTIONS, '-Dconfig=etc/config.properties', 'io.trino.server.TrinoServer'],
    env: cloud.env,
    folder,
    isReady,
  });
  return { query, stop };
}

/** The result's `columns`, each with a name and a type, and its `rows`. */
async function queryTrino(url, database, sql) {
  const headers = { 'x-trino-user': 'analyst', 'x-trino-catalog': CATALOG, 'x-trino-schema': database };
  const batches = [];
  let reply = await fetch(`${url}/v1/statement`, { method: 'POST', headers, body: sql });
  for (;;) {
    if (!reply.ok) throw new Error(`Trino answered ${reply.status} to ${sql}: ${await reply.text()}`);
    const { columns, data = [], error, nextUri } = await reply.json();
    if (error) throw new Error(`Trino refused ${sql}: ${error.message}`);
    batches.push(data);
    if (!nextUri) return { columns, rows: batches.flat() };
    reply = await fetch(nextUri, { headers });
  }
}
