/**
 * A pattern spectrum, unnormalised: `area[i]` square pixels of grain lie on chords of length
 * (i + 1) · `step` pixels.
 */
export interface Spectrum {
  step: number;
  area: number[];
}

/** The two spectra that z is made of. */
export interface AxisSpectra {
  vertical: Spectrum;
  horizontal: Spectrum;
}

/** The lines of the pixel grid. Angles are anticlockwise from horizontal, so `diagonal45` rises to the right. */
export type Direction = 'vertical' | 'horizontal' | 'diagonal45' | 'diagonal135';
