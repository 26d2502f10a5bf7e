/** The demo's small controls, for React. */
import type { ComponentProps, ReactNode } from 'react';
import { ICON_PATHS, type IconName } from '../../ui/icons.js';

export const Icon = ({ name }: { name: IconName }): ReactNode => (
  <svg viewBox="0 0 24 24" className="icon" aria-hidden="true">
    <path d={ICON_PATHS[name]} />
  </svg>
);

type IconButtonProps = { name: IconName; label: string } & ComponentProps<'button'>;

export const IconButton = ({ name, label, ...props }: IconButtonProps): ReactNode => (
  <button type="button" className="icon-button" aria-label={label} title={label} {...props}>
    <Icon name={name} />
  </button>
);

export const Failure = ({ error }: { error: Error | undefined }): ReactNode =>
  error && (
    <p className="status failed" role="alert">
      {error.message}
    </p>
  );
