/** The IPC channels between the preload script and the main process. */
export const Channel = {
  Connect: 'innoscope:connect',
  Message: 'innoscope:message',
  Dropped: 'innoscope:dropped',
} as const;
