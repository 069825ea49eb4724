// Whole tasks of real applications, as they stand. CI runs them patched, and the benchmarks time them.
import { HDKey } from "@scure/bip32";
import { Keypair, SystemProgram, Transaction } from "@solana/web3.js";
import * as ethers from "ethers";
import { nip44 } from "nostr-tools";
import { finalizeEvent, getPublicKey, verifyEvent } from "nostr-tools/pure";
import { verifyMessage } from "viem";
import { privateKeyToAccount } from "viem/accounts";

const secretOf = (seed) => ethers.getBytes(ethers.id(`secret ${seed}`));
const accountOf = (seed) => privateKeyToAccount(ethers.hexlify(secretOf(seed)));

async function signedMessage(seed) {
  const [account, message] = [accountOf(seed), `message ${seed}`];
  return { address: account.address, message, signature: await account.signMessage({ message }) };
}

function signedTransfer(seed) {
  const { publicKey, secretKey } = Keypair.fromSeed(secretOf(seed));
  const transaction = new Transaction({ feePayer: publicKey, recentBlockhash: publicKey.toBase58() });
  transaction.add(SystemProgram.transfer({ fromPubkey: publicKey, toPubkey: publicKey, lamports: seed }));
  transaction.sign({ publicKey, secretKey });
  return transaction;
}

export const TASKS = [
  { name: "viem verifyMessage", inputOf: signedMessage, run: verifyMessage },
  {
    name: "ethers verifyMessage",
    inputOf: signedMessage,
    run: ({ address, message, signature }) => ethers.verifyMessage(message, signature) === address,
  },
  {
    name: "nostr-tools verifyEvent",
    inputOf: (seed) => finalizeEvent({ kind: 1, created_at: seed, tags: [], content: "hello" }, secretOf(seed)),
    // An event remembers its verdict, so each call takes a copy of its fields.
    run: (event) => verifyEvent(Object.fromEntries(Object.entries(event))),
  },
  { name: "web3.js verifySignatures", inputOf: signedTransfer, run: (transaction) => transaction.verifySignatures() },
  {
    name: "viem signTransaction",
    secrets: true,
    inputOf: accountOf,
    run: (account) => account.signTransaction({ chainId: 1, to: account.address, value: 1n, maxFeePerGas: 2n }),
  },
  {
    name: "nostr-tools NIP-44 key",
    secrets: true,
    inputOf: (seed) => [secretOf(seed), getPublicKey(secretOf(-seed))],
    run: ([secret, peer]) => nip44.getConversationKey(secret, peer),
  },
  {
    name: "@scure/bip32 derive",
    secrets: true,
    inputOf: (seed) => HDKey.fromMasterSeed(secretOf(seed)),
    run: (root) => root.derive("m/44'/60'/0'/0/0").publicKey,
  },
];
