export interface Question {
  readonly prompt: string;
  readonly secret: boolean;
}

/** Gives the line that was typed, or undefined if the user gave up. */
export type Questioner = (question: Question) => Promise<string | undefined>;
