// What Solara's page defines before our scripts run. Notebooks and recordings have neither.

declare var solara: { rootPath: string } | undefined;
declare var theme: { variant: string };
