import { type MessagePort, parentPort } from "node:worker_threads";
import { answer, type Question } from "./questions.js";

parentPort?.on("message", ({ question, port }: { question: Question; port: MessagePort }) => {
  port.postMessage(answer(question));
  port.close();
});
