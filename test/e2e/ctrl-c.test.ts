import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { frontier, studyFolder } from '../support/results.ts';

test.skipIf(process.platform === 'win32')('Ctrl-C stops a busy run, which resumes as its message says', async () => {
  const cwd = studyFolder();
  const command = ['run', 'study.json', '--workers', '1'];

  const stopped = await frontier(cwd, command, { flags: ['--require', resolve('test/support/ctrl-c.cjs')] });
  expect(stopped).toEqual({
    code: 'SIGINT',
    stdout: '',
    stderr: 'Interrupted. What was solved is kept: give the same command again to resume.\n',
  });

  const resumed = await frontier(cwd, command);
  expect(resumed).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining('complete in') });
});
