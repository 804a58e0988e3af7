/**
 * Stands in front of fauxqs. It holds each request against the IAM policy of whoever sent it, lets a test inject
 * faults, and answers the Glue, EventBridge and CloudFormation calls that fauxqs lacks. An access key is "<principal>.<pid>".
 */
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { answerGlue } from './glue.ts';

const expressions = new Map();

/** Kept, since every request is held against every pattern. */
function expressionOf(pattern) {
  if (!expressions.has(pattern)) {
    const escaped = pattern.replace(/[.+^${}()|[\]\\]/g, '\\$&');
    expressions.set(pattern, new RegExp(`^${escaped.replaceAll('*', '.*').replaceAll('?', '.')}$`));
  }
  return expressions.get(pattern);
}

const matches = (patterns, text) => [patterns].flat().some((pattern) => expressionOf(pattern).test(text));

/** As IAM decides: some statement allows the call, and none denies it. */
export function allows(statements, { action, resource, prefix }) {
  const applying = statements.filter(
    ({ Action, Resource, Condition }) =>
      matches(Action, action) &&
      matches(Resource, resource) &&
      (!Condition || (prefix !== undefined && matches(Condition.StringLike['s3:prefix'], prefix))),
  );
  return applying.length > 0 && applying.every(({ Effect }) => Effect === 'Allow');
}

function describe({ method, url, headers }, body, arn) {
  const [, key, service] = /Credential=([^/]+)\/\d+\/[^/]+\/([^/]+)/.exec(headers.authorization);
  const who = { principal: key.split('.')[0], pid: Number(key.split('.')[1]), service };
  if (service === 'cloudformation') {
    const stack = new URLSearchParams(`${body}`).get('StackName');
    return { ...who, stack, action: 'cloudformation:DescribeStacks', resource: arn(service, 'stack/FrontierSweep/1') };
  }
  if (service === 'events')
    return { ...who, input: JSON.parse(body), action: 'events:PutEvents', resource: arn(service, 'event-bus/default') };
  if (service !== 's3') {
    const input = JSON.parse(body);
    const action = `${service}:${headers['x-amz-target'].split('.')[1].replace(/Batch$/, '')}`;
    const resource = arn(
      service,
      service === 'sqs' ? input.QueueUrl.split('/').at(-1) : `table/${input.DatabaseName}/${input.TableName}`,
    );
    return { ...who, input, action, resource, writes: !action.endsWith('Visibility') };
  }
  const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
  const resource = `arn:aws:s3:::${decodeURIComponent(pathname.slice(1)).replace(/\/$/, '')}`;
  if (searchParams.has('list-type'))
    return { ...who, action: 's3:ListBucket', resource, prefix: searchParams.get('prefix') };
  const removal = searchParams.has('uploadId') ? 'AbortMultipartUpload' : 'DeleteObject';
  const action = `s3:${{ GET: 'GetObject', HEAD: 'GetObject', PUT: 'PutObject', POST: 'PutObject', DELETE: removal }[method]}`;
  const copied = headers['x-amz-copy-source'];
  const source = copied && `arn:aws:s3:::${decodeURIComponent(copied)}`;
  return {
    ...who,
    action,
    resource,
    source,
    writes: action === 's3:PutObject',
    conditional: 'if-none-match' in headers,
  };
}

const failure = ({ service }, status, code, message = code) => ({
  status,
  body:
    {
      s3: `<Error><Code>${code}</Code><Message>${message}</Message></Error>`,
      cloudformation: `<ErrorResponse><Error><Code>${code}</Code><Message>${message}</Message></Error></ErrorResponse>`,
    }[service] ?? JSON.stringify({ __type: code, message }),
});

/** `cloud` supplies `stack`, `policies`, `fault` and `noteSent`, and gathers `calls`, `denied` and `partitions`. */
export async function startGateway(port, cloud) {
  async function forward({ method, url, headers: { expect: _, ...headers } }, body) {
    const onward = request({
      host: '127.0.0.1',
      port,
      method,
      path: url,
      headers: { ...headers, 'content-length': body.length },
    }).end(body);
    const [reply] = await once(onward, 'response');
    return { status: reply.statusCode, headers: reply.headers, body: await buffer(reply) };
  }

  /** S3 gives a copied part a checksum, and asks for every part's at the end. fauxqs gives none, so it is not told to ask. */
  async function answerInParts(call, { method, url, headers: { 'x-amz-checksum-algorithm': _, ...headers } }, body) {
    const parts = method === 'POST' ? `${body}`.split('<Part>').slice(1) : [];
    if (parts.some((part) => !part.includes('<ChecksumCRC32>'))) return failure(call, 400, 'InvalidRequest');
    const reply = await forward({ method, url, headers }, body);
    if (!call.source) return reply;
    const withChecksum = `${reply.body}`.replace('</ETag>', '</ETag><ChecksumCRC32>AAAAAA==</ChecksumCRC32>');
    return { status: reply.status, body: withChecksum };
  }

  async function answer(call, incoming, body, fault) {
    if (call.service === 'cloudformation') {
      if (call.stack !== 'FrontierSweep') return failure(call, 400, 'ValidationError', 'Stack does not exist');
      const outputs = Object.entries(cloud.stack.outputs).map(
        ([key, value]) => `<member><OutputKey>${key}</OutputKey><OutputValue>${value}</OutputValue></member>`,
      );
      return {
        status: 200,
        body: `<DescribeStacksResponse><DescribeStacksResult><Stacks><member><Outputs>${outputs.join('')}</Outputs></member></Stacks></DescribeStacksResult></DescribeStacksResponse>`,
      };
    }
    if (call.service === 'events') return { status: 200, body: '{"FailedEntryCount":0}' };
    if (call.service === 'glue') {
      const reply = answerGlue(cloud, call);
      return typeof reply === 'string' ? failure(call, 400, reply) : { status: 200, body: JSON.stringify(reply) };
    }
    if (fault === 'partly') {
      const [refused, ...Entries] = call.input.Entries;
      const sent =
        Entries.length > 0
          ? JSON.parse((await forward(incoming, Buffer.from(JSON.stringify({ ...call.input, Entries })))).body)
          : { Successful: [] };
      return {
        status: 200,
        body: JSON.stringify({ ...sent, Failed: [{ Id: refused.Id, SenderFault: false, Code: 'InternalError' }] }),
      };
    }
    if (/[?&]upload(s|Id)\b/.test(incoming.url)) return answerInParts(call, incoming, body);
    const reply = await forward(incoming, body);
    // The stricter reading of S3: no principal here may list the whole bucket, so a missing key is 403.
    return call.action === 's3:GetObject' && reply.status === 404 ? failure(call, 403, 'AccessDenied') : reply;
  }

  const server = createServer(async (incoming, outgoing) => {
    const body = await buffer(incoming).catch(() => undefined);
    if (!body) return;
    const call = describe(incoming, body, cloud.stack.arn);
    cloud.calls.push(call);
    if (call.action === 'sqs:SendMessage') cloud.noteSent(call);
    const statements = cloud.policies.get(call.principal) ?? [];
    const mayRead = !call.source || allows(statements, { action: 's3:GetObject', resource: call.source });
    const allowed = mayRead && allows(statements, call);
    if (!allowed) cloud.denied.push(`${call.principal} ${call.action} ${call.resource} ${call.prefix ?? ''}`);
    const fault = allowed ? await cloud.fault(call) : 403;
    const codes = { 403: 'AccessDenied', 409: 'ConditionalRequestConflict', 500: 'InternalError', 503: 'SlowDown' };
    const reply = codes[fault]
      ? failure(call, fault, codes[fault])
      : fault !== 'kill before' && (await answer(call, incoming, body, fault));
    if (`${fault}`.startsWith('kill')) cloud.kill(call.pid);
    else outgoing.writeHead(reply.status, reply.headers).end(reply.body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}
