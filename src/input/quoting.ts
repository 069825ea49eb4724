// Puts a user's text into a message.

/** User text for a one-line message: shortened, with control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(shorten(text));
}

export function shorten(text: string, most: number = 60): string {
  return text.length > most ? `${text.slice(0, most - 3)}...` : text;
}

/** A number's text for a message. Both ends stay, as a slip is most often at one of them. */
export function shortenNumber(text: string): string {
  return text.length > 160 ? `${text.slice(0, 40)}...${text.slice(-40)} (${text.length} characters)` : text;
}
