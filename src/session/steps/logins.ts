import type { LoginPrompt } from "../../fetch/authentication.ts";
import type { Login } from "../../fetch/challenges.ts";
import type { Note } from "../../log/notes.ts";
import { encodeHeader } from "../../scenario/bodies.ts";
import type { Step } from "../../scenario/types.ts";
import { failed, type StepCheck } from "../failure.ts";
import type { Session } from "../session.ts";

export const NO_PROMPT_STAYS: Note = {
  text: "the user cancels each prompt at once; to keep prompts open, set agent: { httpAuthentication: true }",
};

/** Oldest first. */
export function openPrompts({ ua }: Session): LoginPrompt[] {
  return [...ua.loginPrompts].filter((prompt) => prompt.isOpen());
}

function answer(
  session: Session,
  verb: string,
  name: string | undefined,
  given: Login | null,
): StepCheck | undefined {
  const { ua, names } = session;
  const tab = names.tab(name, verb === "login" ? "in" : verb);
  const prompt = openPrompts(session).find((open) => open.tab === tab || open.tab === null);
  if (prompt) {
    ua.answerLoginPrompt(prompt, given);
    return undefined;
  }
  const hint = {
    text: "a 401 prompts if it has a Basic or Digest challenge, and its request has credentials and no login to use",
  };
  return failed(
    verb,
    `${tab.navigable.name} shows no login prompt`,
    ua.settings.httpAuthentication ? hint : NO_PROMPT_STAYS,
  );
}

function login(session: Session, { username, password = "", in: tab }: Step<"login">): StepCheck | undefined {
  return answer(session, "login", tab, {
    username: encodeHeader(username),
    password: encodeHeader(password),
  });
}

function cancelLogin(session: Session, { tab }: Step<"cancelLogin">): StepCheck | undefined {
  return answer(session, "cancelLogin", tab, null);
}

export const loginVerbs = { login, cancelLogin };

/** Whether a step shows that the scenario's user attends to login prompts. */
export function concernsLogin(step: Step): boolean {
  if (step.verb === "expect") return step.that.subject === "loginPrompt";
  return step.verb === "login" || step.verb === "cancelLogin";
}
