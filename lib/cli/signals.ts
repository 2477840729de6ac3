import { succeeds } from '../values/errors.js';

/** The codes that a shell gives a program that the signal has ended. SIGBREAK is Ctrl-Break on Windows. */
const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGQUIT: 131, SIGTERM: 143, SIGBREAK: 149 };

const STUCK_AFTER_MS = 500;

type StopSignal = keyof typeof EXIT_CODES;

/** Turns the signals that stop a command into an abort, so that it can remove its unfinished files. */
export class Stopping {
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;

  /** The listeners stay, since a second Ctrl-C would otherwise end the process before it has cleaned up. */
  listen(): void {
    for (const name of Object.keys(EXIT_CODES)) process.on(name, () => this.controller.abort(name));
  }

  get exitCode(): number {
    return EXIT_CODES[this.signal.reason as StopSignal];
  }

  /** Ends the process at once: an input that is still open must not keep it alive, and tidying the heap only takes time. */
  async exit(code: number, messagesWritten: Promise<unknown>): Promise<never> {
    // Nothing is left to clean up, so a further signal need not wait for a reader of the messages.
    await new Promise((resume) => {
      messagesWritten.then(resume);
      for (const name of Object.keys(EXIT_CODES)) process.once(name, resume);
    });
    // Node cannot exit while one of its threads waits in the system, as for a terminal. The signal itself can end it.
    if (this.signal.aborted && (await this.hasStuckThread())) {
      process.removeAllListeners(this.signal.reason);
      // Windows can raise only some of these signals.
      if (!succeeds(() => process.kill(process.pid, this.signal.reason))) process.kill(process.pid);
    }
    process.exit(code);
  }

  private async hasStuckThread(): Promise<boolean> {
    const isBusy = (): boolean => process.getActiveResourcesInfo().includes('FSReqCallback');
    if (isBusy()) await new Promise((resume) => setTimeout(resume, STUCK_AFTER_MS));
    return isBusy();
  }
}
