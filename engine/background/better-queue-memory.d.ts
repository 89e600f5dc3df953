declare module 'better-queue-memory' {
  import type Queue from 'better-queue';

  const MemoryStore: new <Task>() => Queue.Store<Task>;
  export default MemoryStore;
}
