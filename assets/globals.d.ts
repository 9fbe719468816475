// What the scripts of Dash and Plotly leave on the window.
declare var Plotly: any;
declare var DashRenderer: new (hooks: object) => object;
declare var dash_clientside: { set_props(id: string, props: object): void; fdtwr: object };
