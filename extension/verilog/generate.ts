import { ProgressLocation, window } from 'vscode';
import { type Subject, Verilog, type VerilogFiles } from '../../server/protocol.ts';
import { reveal } from '../ranges.ts';
import type { Server } from '../server.ts';

/** Generates a kernel's Verilog under a notice with Cancel. It tells the user why if there is none. */
export async function generateWithProgress(
  server: Server,
  subject: Subject,
  everything: boolean,
): Promise<VerilogFiles | undefined> {
  const notice = { location: ProgressLocation.Notification, title: `Verilog for ${subject.name}`, cancellable: true };
  const { reply, cancelled } = await window.withProgress(notice, async (progress, token) => ({
    reply: await server.run(
      Verilog,
      { subject, everything },
      { token, onProgress: ({ message }) => progress.report({ message }) },
    ),
    cancelled: token.isCancellationRequested,
  }));
  if (cancelled) return undefined;
  if (reply.status === 'done') return reply.value;
  if (reply.status === 'stopped')
    window.showWarningMessage(`The text of ${subject.name} changed meanwhile. Run the command again.`);
  else {
    window.showErrorMessage(reply.message);
    if (reply.range) await reveal(reply.range);
  }
  return undefined;
}
