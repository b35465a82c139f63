import { runInNewContext } from 'node:vm';
import { StandardMerkleTree } from '@openzeppelin/merkle-tree';
import { build } from 'esbuild';
import { getAddress, keccak256 } from 'ethers';
import { expect, test } from 'vitest';
import { AIRDROP, airdrop } from './support.mjs';

async function bundle(contents) {
  const stdin = { contents, resolveDir: import.meta.dirname };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, globalName: 'app' });
  return outputFiles[0].text;
}

test("a browser's bundle runs with nothing of Node's", async () => {
  const code = await bundle(`
    export * from 'sha3-native/merkle';
    export * from 'sha3-native/ethereum';`);
  const web = runInNewContext(`${code}; app`, { TextEncoder });
  const [rows, types] = [airdrop(40).map((row) => [...row, 'é']), [...AIRDROP, 'string']];
  const [ours, theirs] = [web.StandardMerkleTree, StandardMerkleTree].map((Tree) =>
    Tree.of(rows, types),
  );
  expect(JSON.stringify(ours.dump())).toBe(JSON.stringify(theirs.dump()));
  expect([...ours.getProof(rows[7])]).toEqual(theirs.getProof(7));
  const addresses = rows.map(([address]) => address);
  expect([...web.checksumAddresses(addresses)]).toEqual(addresses.map((each) => getAddress(each)));
  expect([...web.keccak256Many(addresses)]).toEqual(addresses.map((each) => keccak256(each)));
});

test('a bundle of keccak256 alone holds nothing of the batch calls', async () => {
  const [alone, all] = await Promise.all(
    ['{ keccak256 }', '*'].map((names) => bundle(`export ${names} from 'sha3-native/ethereum';`)),
  );
  for (const name of ['hashEach', 'withWriter', 'prefixedStrings']) {
    expect(all).toContain(name);
    expect(alone).not.toContain(name);
  }
});
