/** The build inlines the example maps as text. */
declare module "*.geojson" {
  const text: string;
  export default text;
}
