/**
 * MySQL's client/server protocol, version 10. Numbers are little-endian.
 *
 * | Offset | Bytes | Field                                                                    |
 * | ------ | ----- | ------------------------------------------------------------------------ |
 * | 0      | 3     | Payload length. A payload of `FULL_PACKET` bytes goes on in the next one |
 * | 3      | 1     | Sequence number, from 0 at each command                                  |
 * | 4      | …     | Payload                                                                  |
 */
export const HEADER_LENGTH = 4;
export const FULL_PACKET = 0xffffff;

/** The first byte of a reply, or of a length-encoded number. */
export const Marker = {
  Ok: 0x00,
  Null: 0xfb,
  LocalFile: 0xfb,
  Two: 0xfc,
  Three: 0xfd,
  Eight: 0xfe,
  Eof: 0xfe,
  Error: 0xff,
} as const;

export const Capability = {
  LongPassword: 1 << 0,
  FoundRows: 1 << 1,
  LongFlag: 1 << 2,
  ConnectWithDatabase: 1 << 3,
  LocalFiles: 1 << 7,
  IgnoreSpace: 1 << 8,
  Protocol41: 1 << 9,
  Interactive: 1 << 10,
  Ssl: 1 << 11,
  Transactions: 1 << 13,
  SecureConnection: 1 << 15,
  MultiStatements: 1 << 16,
  MultiResults: 1 << 17,
  PreparedMultiResults: 1 << 18,
  PluginAuth: 1 << 19,
  LongAuthData: 1 << 21,
  SessionTrack: 1 << 23,
} as const;

export const SERVER_CAPABILITIES =
  Object.values(Capability).reduce<number>((all, bit) => all | bit, 0) & ~Capability.Ssl;

export const Command = {
  Quit: 0x01,
  UseDatabase: 0x02,
  Query: 0x03,
  FieldList: 0x04,
  Refresh: 0x07,
  Shutdown: 0x08,
  Statistics: 0x09,
  ProcessKill: 0x0c,
  Ping: 0x0e,
  ChangeUser: 0x11,
  Prepare: 0x16,
  Execute: 0x17,
  SendLongData: 0x18,
  CloseStatement: 0x19,
  ResetStatement: 0x1a,
  SetOption: 0x1b,
  ResetConnection: 0x1f,
} as const;

export const Status = {
  InTransaction: 1 << 0,
  Autocommit: 1 << 1,
  MoreResults: 1 << 3,
  NoBackslashEscapes: 1 << 9,
  InReadOnlyTransaction: 1 << 13,
  StateChanged: 1 << 14,
} as const;

/** Those that come from a column's place in its table; its type gives the rest. */
export const ColumnFlag = {
  NotNull: 1,
  primary: 2,
  unique: 4,
  multiple: 8,
  Binary: 128,
  AutoIncrement: 512,
  PartOfKey: 16384,
} as const;
