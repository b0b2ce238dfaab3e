import { ErrorCodes, Message, type MessageStrategy, type MessageWriter, ResponseError } from "vscode-languageserver";

export type Phase = "uninitialized" | "running" | "shut down";

/** Refuses the requests, and drops the notifications, that the protocol forbids in the server's phase. */
export function lifeCycle(phaseNow: () => Phase, writer: MessageWriter): MessageStrategy {
  return {
    handleMessage(message: Message, handle: (message: Message) => void | Promise<void>): void | Promise<void> {
      const phase = phaseNow();
      if (Message.isNotification(message) && phase !== "running" && message.method !== "exit") return;
      if (!Message.isRequest(message)) return handle(message);
      const error = refusal(phase, message.method)?.toJson();
      const response = { jsonrpc: "2.0", id: message.id, error };
      return error ? writer.write(response) : handle(message);
    },
  };
}

function refusal(phase: Phase, method: string): ResponseError | undefined {
  if (phase === "shut down") return new ResponseError(ErrorCodes.InvalidRequest, "the server has been shut down");
  if (phase === "uninitialized" && method !== "initialize")
    return new ResponseError(ErrorCodes.ServerNotInitialized, "the first request must be initialize");
  if (phase === "running" && method === "initialize")
    return new ResponseError(ErrorCodes.InvalidRequest, "the server is initialized already");
  return undefined;
}
