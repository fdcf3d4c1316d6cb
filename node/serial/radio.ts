import { DeviceError } from "../../devices/errno.ts";
import type { Radio } from "../../devices/interfaces.ts";
import { RF_CHIPS } from "../../devices/sim/radios/tuning.ts";
import { RADIO_ADOPTED } from "../../devices/tape.ts";
import { andThen, type Eventual } from "../../support/eventually.ts";
import type { SerialContext } from "./adapters.ts";

/** The simulated radio keeps the state and the queue. The board's radio sends and receives. */
export function serialRadio({
  remote,
  routes,
  parts: { rf },
  peripherals,
}: SerialContext): Eventual<Radio> {
  let isListening = false;
  /** The chip of an adopted radio is a guess, so an app's choice of the same one must still be sent. */
  let isChipKnown = false;
  const choose = async (chip: Radio["chip"]): Promise<void> => {
    await remote.setRadio({ chip: chip === null ? 0 : RF_CHIPS.indexOf(chip) + 1 });
    isChipKnown = true;
  };
  const beyondTheShell = (what: string): never => {
    peripherals.warn("board-limit", `The board's shell has no command for the radio's ${what}`);
    throw new DeviceError("ENOTSUP");
  };
  const real: Eventual<Radio> = {
    get chip() {
      return rf.chip;
    },
    get connected() {
      return rf.connected;
    },
    bursts: rf.bursts,
    get packets() {
      if (!isListening) remote.listen();
      isListening = true;
      return rf.packets;
    },
    select(chip) {
      const chosen = !isChipKnown || chip !== rf.chip ? choose(chip) : undefined;
      return andThen(chosen, () => rf.select(chip));
    },
    tune(change) {
      const { frequency, power, ...others } = change;
      for (const key of Object.keys(others)) beyondTheShell(key);
      return remote.setRadio(change).then(() => rf.tune(change));
    },
    send: (data) => remote.sendPacket(data).then(() => rf.send(data)),
    sendRaw: () => beyondTheShell("raw samples"),
    rssi: () => remote.readRssi(),
    reset() {
      const before = rf.chip;
      rf.reset();
      if (rf.chip === null && before !== null)
        void remote.inBackground(remote.setRadio({ chip: 0 }));
      isChipKnown = false;
    },
  };
  let isAdoptionUntold = routes.radio === "active";
  return new Proxy(real, {
    get(_, key) {
      // By the first use a recorder is listening, and the run may end before the clock has moved.
      if (isAdoptionUntold) peripherals.emit({ type: "answer", call: RADIO_ADOPTED, answer: null });
      isAdoptionUntold = false;
      return Reflect.get(real, key);
    },
  });
}
