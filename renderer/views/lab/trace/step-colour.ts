import type { Step } from '../../../../engine/lab/trace/steps';
import { PAGE_KINDS } from '../../../shared/page-kinds';

/** A step that changes a page has that page's colour. */
export function stepColour(step: Step): string {
  if (step.kind === 'lock') return step.fact.waiting ? 'var(--danger)' : 'var(--yellow)';
  if (step.kind === 'record' && step.page) return PAGE_KINDS[step.page.kind].colour;
  return step.kind === 'mtr' ? PAGE_KINDS[step.pages[0].kind].colour : 'var(--border-strong)';
}
