adaptive-ot is under the Apache License 2.0 (LICENSE). It comes with the libraries below, each under
its own licence. adaptive-ot.jar holds picocli, JTS and Proj4J, whose packages are renamed and which
are otherwise unchanged, and SQLite JDBC.
It also holds an extract of the EPSG dataset, in metres and degrees, which belongs
to the International Association of Oil & Gas Producers and is subject to its terms of use
(https://epsg.org/terms-of-use.html, and org/adaptiveot/las/crs/epsg/LICENSE in the jar).
The others lie unchanged in lib/, and
keep their own licence and notice files.

<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
${library.groupId}:${library.artifactId}:${library.version}
    ${entry.getValue()?join(", ")}<#if library.url??> (${library.url})</#if>
</#list>
