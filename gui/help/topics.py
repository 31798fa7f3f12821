"""The help text of each step, and the pages of the manual in `docs` that it links to."""

from engine.core import N_

PAGES = {
    "what-do-you-have.md": N_("What do you have?"),
    "walkthrough.md": N_("A walk through the example"),
    "map.md": N_("The catchment from a map"),
    "layouts.md": N_("Laying out the scheme"),
    "files.md": N_("Files that Headrace reads"),
    "records.md": N_("Rain, evaporation and the checks"),
    "atlas.md": N_("The climate atlas"),
    "gauging.md": N_("Measuring the flow"),
    "methods/README.md": N_("The methods"),
    "methods/regions.md": N_("Regional curves"),
    "flood.md": N_("Design flood"),
    "accuracy.md": N_("Accuracy and speed"),
    "plant.md": N_("Design flow and energy"),
    "turbine-and-penstock.md": N_("Turbine and penstock"),
    "waterway.md": N_("Waterway and line"),
    "demand.md": N_("Demand and the daily pond"),
    "money.md": N_("Costs and returns"),
    "options.md": N_("Options"),
    "report.md": N_("The report"),
    "languages.md": N_("Languages"),
    "glossary.md": N_("Glossary"),
    "reference.md": N_("Study files and commands"),
    "windows.md": N_("Headrace on Windows"),
    "architecture.md": N_("For programmers"),
    "contributing.md": N_("Contributing"),
}

TOPICS = {  # by step, with a blank line between paragraphs
    "start": N_(
        "A study holds everything that you enter about one site. Choose New study and follow Next, or open the example "
        "to see a finished one. You can go back to any step, and the results follow your changes.\n\n"
        "The best study has the catchment area, the position, years of daily rain, a dozen gaugings of the flow, and "
        "the gross head. One gauging, or one yearly figure of rain, already gives a result, with its warnings. The "
        "blank sheets on the first step can be printed for the field.\n\n"
        "Ctrl+Z undoes a change and Ctrl+Y redoes it. A saved study holds all its data, so it opens on another "
        "computer. Unsaved work is copied in the background, and you can recover it after a crash or a flat battery."
    ),
    "site": N_(
        "The catchment is all the land that drains to the intake. Drop an elevation model (DEM) on the map and click "
        "the intake, and Headrace outlines the catchment. Or, on a contour map, start at the intake and follow the "
        "ridges, always at right angles to the contours, until you are back. Measure the area inside that line. 100 "
        "hectares are 1 km².\n\n"
        "Measure the area carefully. With no gaugings, an area that is 10% too large gives 10% too much flow. Use the "
        "catchment of the intake, and not that of the powerhouse or the village.\n\n"
        "Click the powerhouse too, and the map lays out a canal and a penstock. Or press Suggest layouts, and Headrace "
        "searches the streams nearby for the best places to survey.\n\n"
        "Tick snow or a large lake if the catchment has one, since the flow then follows the rain less closely. The "
        "position and the mean elevation give the climate from the built-in atlas, which is enough for a first result. "
        "Ask people who live by the stream whether it ever stops flowing, since that improves the estimate of the low "
        "flows. The attributes at the end of the form are for the regional methods."
    ),
    "rain": N_(
        "Choose what you have: a file, twelve monthly means (the normals), one yearly figure, or nothing. Each gives a "
        "more reliable result than the next. With nothing, the built-in climate atlas supplies the rain. The chart "
        "shows the atlas's rain beside yours.\n\n"
        "Daily satellite rain is free for any place. If it would help, this step gives its address. Download the file "
        "wherever there is internet, and add it here. It is then scaled to your rain gauge or your typed figures.\n\n"
        "Drop the rain file unchanged, or copy its cells in Excel and paste them. Daily rain is best, but ten-day or "
        "monthly totals also work. Give all the years that you have, from the gauge that is closest to the catchment "
        "in position and elevation. It is best if they include the dates of your gaugings, but older years are useful "
        "too.\n\n"
        "Check the sentence above the plot: a wrong unit or column shows in the yearly total. Correct it with the "
        "choices beside the plot. A day that was not read must be empty, not zero.\n\n"
        "Potential evaporation is optional, since Headrace estimates it from the position and the elevation. If you "
        "have it, give twelve monthly means in mm a day, a file, or air temperatures. Readings from an evaporation pan "
        "are too high, and need a pan coefficient. Then read the Checks tab, which lists gaps and suspect values."
    ),
    "flows": N_(
        "A gauging is one measurement of the flow on a known day. A dozen visits over a year are ideal. Those at the "
        "end of the dry season matter most.\n\n"
        "Type as in Excel: the date, such as 30 April 2015, then Tab, the flow, and Enter. The flow is in the unit of "
        "the column's heading, unless you type another unit after it. Pasted cells fill the table from the cursor. If "
        "they include headings, they are imported like a file and added to the table.\n\n"
        "If you typed the flows in the wrong unit, click the link below Show in. It changes the unit and keeps the "
        "numbers.\n\n"
        "Calculate from readings turns the field notes of a bucket, a float, a weir, a current meter or salt dilution "
        "into a flow and its uncertainty. If you do not trust a gauging, select it and choose Leave out. It stays in "
        "the report with your reason, but is not used.\n\n"
        "The other tabs are optional. One takes a flow record from this stream, however short, or a flow that you "
        "already know. Another takes water levels (stage), which a weir or a rating curve converts to flows, and the "
        "flow record of a neighbouring gauge."
    ),
    "method": N_(
        "A method estimates the stream's flows from your data. Headrace recommends the one that suits your data best, "
        "so keep it unless you have a reason to change. A method that cannot run says which inputs it needs.\n\n"
        "Leave the parameters empty, so that Headrace estimates or calibrates them. Fix one by hand only to repeat an "
        "earlier study, or if you know it from a similar stream.\n\n"
        "With no rain or flow records, choose a regional method, which uses the catchment's attributes. Its region is "
        "valid only where it was fitted. Anywhere else, build one from gauged catchments nearby, and treat the result "
        "as a first estimate."
    ),
    "curve": N_(
        "Read the verdict first. Firm means that the result is good enough to size a plant. Rough means that it is good"
        " enough to decide whether to continue measuring. Check means that an input is probably wrong: follow its link "
        "to the field, and correct it before you use any figure. The verdict stays in view beside the steps, and a step"
        " with a serious warning is marked there.\n\n"
        "The flow duration curve shows the share of the time that each flow is exceeded. Q95 is exceeded 95% of the "
        "time, or on all but 18 days of an average year. The low flows at the right set the firm power that a village "
        "can rely on, and the middle of the curve sets the annual energy.\n\n"
        "The band, if the method gives one, is the 90% range: nine true values in ten lie inside it. If it is too wide "
        "for a decision, measure again, above all in the dry season or at the times listed beside the curve. Under "
        "Details, choose Gaugings to check that the calculated flows are near the measured ones. Compare shows the "
        "results of the other methods, and Warnings lists the problems that were found.\n\n"
        "Point at a plot to read its values. The wheel zooms, and a double click shows everything again. Save picture "
        "writes a PNG or SVG file, and Copy takes a table to Excel."
    ),
    "scheme": N_(
        "The gross head is the height from the water at the intake down to the turbine. Survey it, since the power is "
        "proportional to it. The penstock is the pressure pipe down to the turbine, and its length is measured along "
        "the slope. The environmental (residual) flow must stay in the stream, so ask what the local rules require.\n\n"
        "Headrace chooses each value that is marked as recommended, and keeps those that you type. A new plant starts "
        "with a typical environmental flow, availability and losses, which you should replace with your own. The design"
        " flow is the greatest flow that the turbines take. A larger one gives more energy in the wet season, but costs"
        " more and runs at part load for longer. Drag the dashed line to try another.\n\n"
        "Off the grid, give the households: the plant is then the least that carries their evening peak. On the grid, "
        "give a price on the Costs step, and it is sized by its net present value (NPV). Click a part of the drawing "
        "to see its fields and sizes. A canal or a line needs only its length."
    ),
    "costs": N_(
        "The bill is measured from the scheme. Its built-in prices are only indicative, so type local ones over them "
        "before anyone borrows. A price holds for every line of that material, and Delete brings back the indicative "
        "one. Add what the bill lacks, such as a road or land, in its last row.\n\n"
        "Save your prices as a list to use them in the next study. In another currency, give the exchange rate too.\n\n"
        "A price of energy gives the payback and the cash flow. For a village, the monthly tariff that covers the "
        "costs needs no price."
    ),
    "report": N_(
        "Read the warnings before you hand over the report. A serious one means that the figures may be very wrong, so "
        "resolve it first or tell the client.\n\n"
        "Quote the annual energy with its 90% range. It is the mean of many years, and a dry year gives less, so base "
        "the repayment of a loan on a dry year.\n\n"
        "Export to PDF writes a report to print or to send to a phone. Export to Excel adds the full time series, and a"
        " sheet for trying other figures. Both use the language chosen in the Language menu. Neither follows later "
        "changes, so export again after each one. Save the study too."
    ),
}
TOPIC_PAGES = {  # the keys of `PAGES` that each step's help links to
    "start": ("what-do-you-have.md", "walkthrough.md", "gauging.md", "accuracy.md"),
    "site": ("map.md", "layouts.md", "walkthrough.md", "methods/regions.md"),
    "rain": ("files.md", "records.md"),
    "flows": ("gauging.md", "files.md"),
    "method": ("methods/README.md", "methods/regions.md", "accuracy.md"),
    "curve": ("methods/README.md", "flood.md", "accuracy.md", "glossary.md"),
    "scheme": ("plant.md", "waterway.md", "turbine-and-penstock.md", "demand.md", "options.md"),
    "costs": ("money.md", "glossary.md"),
    "report": ("report.md", "plant.md", "accuracy.md", "reference.md"),
}
