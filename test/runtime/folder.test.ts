import { expect, test } from 'vitest';
import { FolderStore } from '../../lib/runtime/local/folder.ts';
import { filesIn, folderWith } from '../support/results.ts';

test('of many writers of one key, exactly one wins', async () => {
  const root = folderWith();
  const store = new FolderStore(root, 'scratch/');
  const won = await Promise.all(Array.from({ length: 10 }, (_, i) => store.put('a/b', Uint8Array.of(i))));
  expect(won.filter(Boolean)).toHaveLength(1);
  expect([...(await store.get('a/b'))]).toEqual([won.indexOf(true)]);
  expect(filesIn(root)).toEqual(['a/b']);
});

test('an upload is unseen until it is committed, and leaves nothing if it is aborted', async () => {
  const root = folderWith();
  const store = new FolderStore(root, 'scratch/');
  const kept = await store.open('t/kept.parquet');
  const dropped = await store.open('t/dropped.parquet');
  for (const text of ['one', 'two']) for (const upload of [kept, dropped]) await upload.write(Buffer.from(text));
  expect(await store.list('t/')).toEqual([]);
  expect(await store.get('t/kept.parquet')).toBeUndefined();
  expect(filesIn(root).filter((name) => !name.endsWith('.tmp'))).toEqual([]);
  await kept.commit();
  await dropped.abort();
  expect(filesIn(root)).toEqual(['t/kept.parquet']);
  expect(String(await store.get('t/kept.parquet'))).toBe('onetwo');
});
