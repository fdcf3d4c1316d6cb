import { setTimeout as sleep } from "node:timers/promises";
import { DeviceError } from "../../devices/errno.ts";
import type { Driver, PinSetting } from "../../devices/serial/driver.ts";
import { Mirror, type Picture } from "../../devices/serial/mirror.ts";
import { Outputs, present, type RadioSettings } from "../../devices/serial/outputs.ts";
import { routesFor, type SensorRoute } from "../../devices/serial/routes.ts";
import { Chips } from "../../devices/serial/sensors/index.ts";
import type { Connection, Service, ServiceContext } from "../../runtime/outside/services.ts";
import type { PortOptions } from "../../runtime/setup.ts";
import { clamp } from "../../support/clamp.ts";
import { scoped } from "../../support/scoped.ts";
import { Session } from "./session.ts";

const MIRROR_PAUSE_MILLIS = 50;
const LISTEN_PAUSE_MILLIS = 5;
/** How long the end of a run waits for the board's screen to show the last frame. */
const LAST_FRAME_MILLIS = 3000;

/** A board on a serial port. Numbers here are the board's: the adapters have applied the routes. */
export class BoardService implements Service {
  /** Settles when all that has been begun `inBackground` is over. */
  backgroundWork: Promise<void> | undefined;
  private readonly outputs = new Outputs();
  private readonly session: Session;
  private readonly chipsOn: (driver: Driver) => Chips;
  private connected?: Promise<Connection>;
  private mirror?: Mirror;
  private mirroring?: Promise<void>;
  private isOver = false;

  constructor(private readonly context: ServiceContext) {
    const { warn, fail, setup } = context;
    this.chipsOn = scoped((driver: Driver) => new Chips(present(driver.i2c), warn));
    const options = { ...(setup.serial as PortOptions), wireLog: setup.wireLog };
    this.session = new Session(options, setup.hardware.serial, {
      warn,
      fail,
      restore: (driver) => {
        this.mirror?.forget();
        return this.outputs.restore(driver);
      },
    });
  }

  connection(): Promise<Connection> {
    this.connected ??= this.session.open().then(({ port, protocol, driver }) => {
      process.once("exit", this.onExit);
      const routes = routesFor(driver, this.context.setup.hardware.serial.map);
      return { port: port.path, baud: port.baud, protocol, firmware: driver.firmware, routes };
    });
    return this.connected;
  }

  setPin(pin: number, setting: PinSetting, activeLow?: boolean): Promise<void> {
    return this.ask((driver) => this.outputs.setPin(driver, pin, setting, activeLow));
  }

  readPin(pin: number): Promise<0 | 1> {
    return this.ask(async (driver) => {
      const setting = this.outputs.settingOf(pin);
      if (setting === undefined) await this.outputs.setPin(driver, pin, "input");
      return present(driver.pins).read(pin, setting ?? "input");
    });
  }

  setPwm(output: number, hertz: number, dutyPercent: number): Promise<void> {
    return this.ask((driver) => this.outputs.setPwm(driver, output, hertz, dutyPercent));
  }

  stopPwm(output: number): Promise<void> {
    return this.ask((driver) => this.outputs.stopPwm(driver, output));
  }

  /** Returns a reading from 0 to 1. */
  async readAdc(channel: number): Promise<number> {
    const reading = await this.ask(({ adc }) => present(adc).read(channel));
    return clamp(reading, 0, 1);
  }

  readI2c(bus: number, address: number, register: number, length: number): Promise<Uint8Array> {
    return this.ask(({ i2c }) => present(i2c).read(bus, address, register, length));
  }

  writeI2c(bus: number, address: number, register: number, data: Uint8Array): Promise<void> {
    return this.ask(({ i2c }) => present(i2c).write(bus, address, register, data));
  }

  async readSensor(name: string, route: SensorRoute): Promise<number | undefined> {
    if ("device" in route) return this.ask(({ sensors }) => present(sensors).read(name));
    if ("driver" in route) return this.ask((on) => this.chipsOn(on).read(route, name));
    const { adcReference } = (await this.connection()).routes;
    return (await this.readAdc(route.adc)) * adcReference * route.scale + route.offset;
  }

  setRadio(change: RadioSettings): Promise<void> {
    return this.ask((driver) => this.outputs.setRadio(driver, change));
  }

  sendPacket(data: Uint8Array): Promise<void> {
    return this.ask(({ radio }) => present(radio).send(data));
  }

  readRssi(): Promise<number> {
    return this.ask(({ radio }) => present(radio).rssi());
  }

  /** From now on, packets that the board receives arrive as inputs. */
  listen(): void {
    void this.repeat(LISTEN_PAUSE_MILLIS, async () => {
      const data = await this.session.use(({ radio }) => present(radio).receive());
      if (data?.length) void this.context.send("rf", { data: [...data] });
      return false;
    });
  }

  /** From now on, the board's screen follows this one, as fast as the line allows. */
  show(panel: Picture): void {
    const mirror = new Mirror(panel, (work) =>
      this.session.use(({ display }) => work(present(display))),
    );
    this.mirror = mirror;
    this.mirroring = this.repeat(MIRROR_PAUSE_MILLIS, () => mirror.pass());
  }

  async release(): Promise<void> {
    await this.session.use((driver) => this.outputs.release(driver)).catch(() => undefined);
  }

  async shutDown(): Promise<void> {
    this.isOver = true;
    await this.release();
    await Promise.race([this.mirroring, sleep(LAST_FRAME_MILLIS, undefined, { ref: false })]);
    process.off("exit", this.onExit);
    await this.session.close();
  }

  /** While the board is unplugged and `--reconnect` waits for it, the request is made again. */
  private async ask<Result>(work: (driver: Driver) => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await this.session.use(work);
      } catch (error) {
        const isAway = error instanceof DeviceError && error.errno === "EINTR";
        if (!isAway || this.isOver) throw error;
      }
    }
  }

  /**
   * Runs a request that no call waits for, such as releasing outputs when an app ends or the board
   * reboots.
   */
  inBackground(request: Promise<void>): Promise<void> {
    const done = request.catch((error) => error instanceof DeviceError || this.context.fail(error));
    this.backgroundWork = Promise.all([this.backgroundWork, done]).then(() => undefined);
    return this.backgroundWork;
  }

  /** Called if the process ends without `shutDown`, as when the reader of its output has left. */
  private readonly onExit = (): void => {
    const { port, driver } = this.session.attachment ?? {};
    if (driver) void port?.write(this.outputs.releaseOutputs(driver));
  };

  /** Repeats `work`: at once while it returns true, else after a pause, and a last time at the end. */
  private async repeat(pauseMillis: number, work: () => Promise<boolean>): Promise<void> {
    for (let isLast = false; ; isLast = this.isOver) {
      const isBusy = await work().catch((error) => {
        if (!(error instanceof DeviceError)) this.context.fail(error);
        return false;
      });
      if (isBusy) continue;
      if (isLast) return;
      if (!this.isOver) await sleep(pauseMillis);
    }
  }
}
