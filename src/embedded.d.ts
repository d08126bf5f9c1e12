declare module "*.ini" {
  const text: string;
  export default text;
}

declare module "*/etc/git-options" {
  const text: string;
  export default text;
}
