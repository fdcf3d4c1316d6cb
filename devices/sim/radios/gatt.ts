import { DeviceError } from "../../errno.ts";

export const MAX_VALUE_BYTES = 64;

const MAX_SERVICES = 4;
const MAX_CHARACTERISTICS = 8;

export const PROPERTIES = { read: 2, writeWithoutResponse: 4, write: 8, notify: 16, indicate: 32 };

export interface Characteristic {
  readonly handle: number;
  /** The UUID in lower case, as a service's is. */
  readonly uuid: string;
  readonly properties: number;
  readonly maxLength: number;
  value: Uint8Array;
  subscribed: boolean;
}

export interface Service {
  readonly uuid: string;
  readonly characteristics: Characteristic[];
  /** Whether a central can see it. */
  registered: boolean;
}

function parseUuid(text: string): string {
  if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text)) throw new DeviceError("EINVAL");
  return text.toLowerCase();
}

function slot<Item>(items: Item[], capacity: number, handle: number): Item {
  const item = items[handle];
  if (item) return item;
  throw new DeviceError(handle < 0 || handle >= capacity ? "EINVAL" : "ENOENT");
}

/** The services and characteristics that an app has declared. */
export class GattTable {
  readonly services: Service[] = [];
  readonly characteristics: Characteristic[] = [];

  createService(uuid: string): number {
    if (this.services.length >= MAX_SERVICES) throw new DeviceError("ENOSPC");
    const service = { uuid: parseUuid(uuid), characteristics: [], registered: false };
    return this.services.push(service) - 1;
  }

  createCharacteristic(uuid: string, properties: number, maxLength: number): number {
    const handle = this.characteristics.length;
    if (maxLength < 1 || maxLength > MAX_VALUE_BYTES) throw new DeviceError("EINVAL");
    if (handle >= MAX_CHARACTERISTICS) throw new DeviceError("ENOSPC");
    const blank = { value: new Uint8Array(), subscribed: false };
    this.characteristics.push({ handle, uuid: parseUuid(uuid), properties, maxLength, ...blank });
    return handle;
  }

  attach(serviceHandle: number, characteristicHandle: number): void {
    const characteristic = this.characteristic(characteristicHandle);
    const service = this.service(serviceHandle);
    if (service.registered) throw new DeviceError("EBUSY");
    if (service.characteristics.length >= MAX_CHARACTERISTICS) throw new DeviceError("ENOSPC");
    service.characteristics.push(characteristic);
  }

  service(handle: number): Service {
    return slot(this.services, MAX_SERVICES, handle);
  }

  characteristic(handle: number): Characteristic {
    return slot(this.characteristics, MAX_CHARACTERISTICS, handle);
  }

  /** What a central discovers. */
  get published(): Service[] {
    return this.services.filter((service) => service.registered);
  }
}
