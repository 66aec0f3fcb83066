/** What a worker gives each task. */
export interface Context<News> {
  readonly signal: AbortSignal;
  /** Tells the page how the task is going. */
  report(news: News): void;
}
