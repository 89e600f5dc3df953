import { reactive, type ShallowRef, watch } from 'vue';

/** The size of an element's content, kept up to date; 0 until it is laid out. */
export function useSize(element: Readonly<ShallowRef<Element | null>>): { width: number; height: number } {
  const size = reactive({ width: 0, height: 0 });
  watch(
    element,
    (target, _, onCleanup) => {
      if (!target) return;
      const observer = new ResizeObserver(([{ contentRect }]) => {
        // Drawing may resize what is observed, which inside the observer's own turn is an error.
        requestAnimationFrame(() => Object.assign(size, { width: contentRect.width, height: contentRect.height }));
      });
      observer.observe(target);
      onCleanup(() => observer.disconnect());
    },
    { immediate: true, flush: 'post' },
  );
  return size;
}
