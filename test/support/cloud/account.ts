/**
 * The harness's event sources on a simulated clock, in an account that may run only so many functions at once. It takes
 * the harsher reading of Lambda: a throttled message counts as received, and stays hidden for the visibility timeout.
 */

/** What each invocation that does not die is taken to last. */
const INVOCATION_SECONDS = 10;

function sourcesOf({ stack, lambdas }) {
  const endpoint = stack.outputs.SplitQueue.replace(/[^/]+$/, '');
  return stack.all('Lambda::EventSourceMapping').map(({ EventSourceArn, FunctionName, ScalingConfig }) => {
    const queue = stack.all('SQS::Queue').find(({ id }) => EventSourceArn.endsWith(`:${id}`));
    return {
      QueueUrl: endpoint + queue.id,
      hiddenSeconds: queue.VisibilityTimeout,
      concurrency: ScalingConfig.MaximumConcurrency,
      lambda: lambdas.find(({ id }) => id === FunctionName),
    };
  });
}

/** Until every queue is empty. `room(seconds)` is how many functions the account allows then. */
export async function drainInAccount(cloud, { room = (_seconds) => 10, concurrency = undefined } = {}) {
  const { sqs } = cloud;
  const sources = sourcesOf(cloud);
  const tally = { seconds: 0, throttles: 0, deaths: 0, mostAtOnce: 0 };
  let running = [];
  let hidden = [];

  async function receive({ QueueUrl }) {
    const request = { QueueUrl, MessageSystemAttributeNames: ['ApproximateReceiveCount'] };
    return (await sqs.receiveMessage(request)).Messages?.[0];
  }

  async function deliver(source, { MessageId, ReceiptHandle, Body, Attributes }) {
    const receipt = { QueueUrl: source.QueueUrl, ReceiptHandle };
    const hide = (seconds) => hidden.push({ receipt, until: tally.seconds + seconds });
    if (running.length >= room(tally.seconds)) {
      tally.throttles++;
      return hide(source.hiddenSeconds);
    }
    const record = { messageId: MessageId, receiptHandle: ReceiptHandle, body: Body, attributes: Attributes };
    const failed = await cloud.invoke(source.lambda, [record]);
    running.push({ source, until: tally.seconds + (failed ? INVOCATION_SECONDS : source.lambda.Timeout) });
    tally.mostAtOnce = Math.max(tally.mostAtOnce, running.length);
    if (!failed) tally.deaths++;
    if (failed?.length === 0) return sqs.deleteMessage(receipt);
    const change = cloud.calls.findLast(({ input }) => input?.ReceiptHandle === ReceiptHandle);
    hide(change?.input.VisibilityTimeout ?? source.hiddenSeconds);
  }

  async function poll(source) {
    const busy = () => running.filter((invocation) => invocation.source === source).length;
    while (busy() < (concurrency ?? source.concurrency)) {
      const message = await receive(source);
      if (!message) return;
      await deliver(source, message);
    }
  }

  for (;;) {
    for (const source of sources) await poll(source);
    if (running.length + hidden.length === 0) return tally;
    tally.seconds = Math.min(...[...running, ...hidden].map(({ until }) => until));
    const isDue = ({ until }) => until <= tally.seconds;
    for (const { receipt } of hidden.filter(isDue))
      await sqs.changeMessageVisibility({ ...receipt, VisibilityTimeout: 0 });
    running = running.filter((invocation) => !isDue(invocation));
    hidden = hidden.filter((message) => !isDue(message));
  }
}
