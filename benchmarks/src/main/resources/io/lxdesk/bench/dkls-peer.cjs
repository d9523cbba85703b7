// Signs with the npm DKLs library for as many nanoseconds as each input line gives, and answers with each
// signature's whole and online times.
const { randomBytes } = require("node:crypto");
const { createInterface } = require("node:readline");
const { KeygenSession, Keyshare, SignSession } = require("@silencelaboratories/dkls-wasm-ll-node");

const now = process.hrtime.bigint;

// A session consumes the messages that it is given.
const inbox = (messages, id) =>
  messages.filter((m) => m.from_id !== id && (m.to_id === undefined || m.to_id === id)).map((m) => m.clone());

function round(sessions, messages, extra) {
  const sent = sessions.flatMap((session, id) => session.handleMessages(inbox(messages, id), extra));
  messages.forEach((m) => m.free());
  return sent;
}

function generate() {
  const sessions = [0, 1, 2].map((id) => new KeygenSession(3, 2, id));
  const second = round(sessions, sessions.map((s) => s.createFirstMessage()));
  const commitments = sessions.map((s) => s.calculateChainCodeCommitment());
  round(sessions, round(sessions, round(sessions, second), commitments));
  return sessions.map((s) => s.keyshare().toBytes());
}

function sign(stored) {
  const shares = stored.slice(0, 2).map((bytes) => Keyshare.fromBytes(bytes));
  const digest = randomBytes(32);
  const start = now();
  const sessions = shares.map((share) => new SignSession(share, "m"));
  round(sessions, round(sessions, round(sessions, sessions.map((s) => s.createFirstMessage()))));
  const presigned = now();
  const last = sessions.map((s) => s.lastMessage(digest));
  sessions.forEach((session, id) => session.combine(inbox(last, id)));
  const end = now();
  last.forEach((m) => m.free());
  return `${end - start} ${end - presigned}`;
}

const stored = generate();
console.log("ready");
createInterface({ input: process.stdin }).on("line", (line) => {
  const until = now() + BigInt(line);
  const samples = [];
  do samples.push(sign(stored));
  while (now() < until);
  console.log(samples.join(","));
});
