import type { LabSection } from './section';

const found = import.meta.glob<LabSection>('./*/section.ts', { eager: true, import: 'default' });

export const SECTIONS = Object.values(found).sort((a, b) => a.order - b.order);
