import 'yargs';

declare module 'yargs' {
  /** In yargs since 17.7, but not yet in its type package. */
  interface Argv<T> {
    usageConfiguration(configuration: { 'hide-types': boolean }): Argv<T>;
  }
}
