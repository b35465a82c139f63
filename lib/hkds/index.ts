// HKDS: one-time keys for a device's 16-byte messages, which a server derives from its master key.
export type { BatchResult } from './batch.js';
export { Client, type ClientOptions } from './client.js';
export { FileCounterStore, type NewCounter } from './file-store.js';
export {
  createDeviceId,
  deriveDeviceKey,
  type DeviceIdParts,
  generateMasterKey,
  type MasterKey,
  parseKsn,
} from './identity.js';
export type { Message, ReceivedMessage } from './message.js';
export {
  AdministrativeCode,
  decodePacket,
  encodePacket,
  ErrorCode,
  type Packet,
  readPackets,
} from './packets.js';
export type { Bytes, Mode, Multiplier, Settings } from './parameters.js';
export { MemoryReplayGuard, type ReplayGuard } from './policy.js';
export type { Refusal } from './refusals.js';
export { Server, type ServerOptions, type TokenRequest } from './server.js';
export { type CounterOwner, type CounterStore, UnsafeMemoryCounterStore } from './store.js';
