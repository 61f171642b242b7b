/** The messages that a consumer is working on, so that closing can wait for them. */
export class InHand {
  private readonly work = new Set<Promise<void>>();

  get size(): number {
    return this.work.size;
  }

  /** `work` must not reject. The result resolves once it no longer counts. */
  add(work: Promise<void>): Promise<void> {
    const counted = work.finally(() => this.work.delete(counted));
    this.work.add(counted);
    return counted;
  }

  async settled(): Promise<void> {
    await Promise.all(this.work);
  }
}
