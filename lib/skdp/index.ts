export { connect, type ConnectOptions } from './connect.js';
export type { Clock, Random } from './environment.js';
export { type Reason, SkdpError } from './errors.js';
export {
  type DeriveOptions,
  DeviceKey,
  type GenerateOptions,
  type Key,
  type KeyId,
  MasterKey,
  ServerKey,
} from './keys.js';
export type { ControlPacket, Received } from './machine.js';
export type { RatchetPolicy } from './socket-options.js';
export { ReplayMemory } from './replay-memory.js';
export { createServer, type ServerOptions, SkdpServer } from './server.js';
export { ClientSession, ServerSession, type Session, type SessionState } from './session.js';
export type { ClientSessionOptions, MacMode, ServerSessionOptions } from './settings.js';
export { SkdpSocket } from './socket.js';
export type { Strength } from './suite.js';
