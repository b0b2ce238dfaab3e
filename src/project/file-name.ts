export const PROJECT_FILE: string = "banana.json";
