import type { Kernel } from "../schedule/kernel.ts";

/** Whether a device is still open, and what ended it. Boards that were launched together end together. */
export class DeviceLifetime {
  constructor(private readonly kernel: Kernel) {}

  get isOpen(): boolean {
    return this.kernel.isOpen;
  }

  /** The error that ended the device, or that occurred while it shut down. */
  get failure(): Error | undefined {
    return this.kernel.failure;
  }

  /** Settles once the device has shut down, for whatever reason. */
  get ended(): Promise<void> {
    return this.kernel.closed;
  }

  /** Shuts the device down, without throwing `failure`. Given an error, every later request throws it. */
  end(failure?: Error): Promise<void> {
    return this.kernel.close(failure);
  }
}
