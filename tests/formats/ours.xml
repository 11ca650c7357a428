<alloy builddate="alloy-star 0.1.0">

<instance bitwidth="4" maxseq="2" mintrace="1" maxtrace="10" command="Run sample for 2" filename="/models/towns.als" tracelength="2" looplength="1" backloop="1">

<sig label="seq/Int" ID="0" parentID="1" builtin="yes">
</sig>

<sig label="Int" ID="1" parentID="2" builtin="yes">
</sig>

<sig label="univ" ID="2" builtin="yes">
</sig>

<sig label="String" ID="3" parentID="2" builtin="yes">
   <atom label="&quot;&lt;é&gt;&quot;"/>
   <atom label="&quot;up&quot;"/>
</sig>

<sig label="this/Size" ID="8" parentID="2" abstract="yes" enum="yes">
</sig>

<sig label="this/Small" ID="9" parentID="8" one="yes">
   <atom label="Small$0"/>
</sig>

<sig label="this/Large" ID="10" parentID="8" one="yes">
   <atom label="Large$0"/>
</sig>

<sig label="this/Town" ID="11" parentID="2">
   <atom label="Town$0"/>
   <atom label="Town$1"/>
</sig>

<field label="road" ID="14" parentID="11">
   <tuple> <atom label="Town$0"/> <atom label="Town$1"/> </tuple>
   <types> <type ID="11"/> <type ID="11"/> </types>
</field>

<field label="size" ID="15" parentID="11">
   <tuple> <atom label="Town$0"/> <atom label="Large$0"/> </tuple>
   <tuple> <atom label="Town$1"/> <atom label="Small$0"/> </tuple>
   <types> <type ID="11"/> <type ID="8"/> </types>
</field>

<field label="height" ID="16" parentID="11">
   <tuple> <atom label="Town$0"/> <atom label="-1"/> </tuple>
   <tuple> <atom label="Town$1"/> <atom label="7"/> </tuple>
   <types> <type ID="11"/> <type ID="1"/> </types>
</field>

<field label="motto" ID="17" parentID="11">
   <tuple> <atom label="Town$0"/> <atom label="&quot;&lt;é&gt;&quot;"/> </tuple>
   <tuple> <atom label="Town$1"/> <atom label="&quot;up&quot;"/> </tuple>
   <types> <type ID="11"/> <type ID="3"/> </types>
</field>

<sig label="this/Snowy" ID="12" var="yes">
   <type ID="11"/>
</sig>

<sig label="ordering/Ord" ID="13" parentID="2" one="yes" private="yes">
   <atom label="ordering/Ord$0"/>
</sig>

<field label="First" ID="18" parentID="13" private="yes">
   <tuple> <atom label="ordering/Ord$0"/> <atom label="Small$0"/> </tuple>
   <types> <type ID="13"/> <type ID="8"/> </types>
</field>

<field label="Next" ID="19" parentID="13" private="yes">
   <tuple> <atom label="ordering/Ord$0"/> <atom label="Small$0"/> <atom label="Large$0"/> </tuple>
   <types> <type ID="13"/> <type ID="8"/> <type ID="8"/> </types>
</field>

<skolem label="$sample_a" ID="20">
   <tuple> <atom label="Town$0"/> </tuple>
   <types> <type ID="11"/> </types>
</skolem>

<skolem label="$sample_b" ID="21">
   <tuple> <atom label="Town$1"/> </tuple>
   <types> <type ID="11"/> </types>
</skolem>

</instance>

<instance bitwidth="4" maxseq="2" mintrace="1" maxtrace="10" command="Run sample for 2" filename="/models/towns.als" tracelength="2" looplength="1" backloop="1">

<sig label="seq/Int" ID="0" parentID="1" builtin="yes">
</sig>

<sig label="Int" ID="1" parentID="2" builtin="yes">
</sig>

<sig label="univ" ID="2" builtin="yes">
</sig>

<sig label="String" ID="3" parentID="2" builtin="yes">
   <atom label="&quot;&lt;é&gt;&quot;"/>
   <atom label="&quot;up&quot;"/>
</sig>

<sig label="this/Size" ID="8" parentID="2" abstract="yes" enum="yes">
</sig>

<sig label="this/Small" ID="9" parentID="8" one="yes">
   <atom label="Small$0"/>
</sig>

<sig label="this/Large" ID="10" parentID="8" one="yes">
   <atom label="Large$0"/>
</sig>

<sig label="this/Town" ID="11" parentID="2">
   <atom label="Town$0"/>
   <atom label="Town$1"/>
</sig>

<field label="road" ID="14" parentID="11">
   <tuple> <atom label="Town$0"/> <atom label="Town$1"/> </tuple>
   <types> <type ID="11"/> <type ID="11"/> </types>
</field>

<field label="size" ID="15" parentID="11">
   <tuple> <atom label="Town$0"/> <atom label="Large$0"/> </tuple>
   <tuple> <atom label="Town$1"/> <atom label="Small$0"/> </tuple>
   <types> <type ID="11"/> <type ID="8"/> </types>
</field>

<field label="height" ID="16" parentID="11">
   <tuple> <atom label="Town$0"/> <atom label="-1"/> </tuple>
   <tuple> <atom label="Town$1"/> <atom label="7"/> </tuple>
   <types> <type ID="11"/> <type ID="1"/> </types>
</field>

<field label="motto" ID="17" parentID="11">
   <tuple> <atom label="Town$0"/> <atom label="&quot;&lt;é&gt;&quot;"/> </tuple>
   <tuple> <atom label="Town$1"/> <atom label="&quot;up&quot;"/> </tuple>
   <types> <type ID="11"/> <type ID="3"/> </types>
</field>

<sig label="this/Snowy" ID="12" var="yes">
   <atom label="Town$1"/>
   <type ID="11"/>
</sig>

<sig label="ordering/Ord" ID="13" parentID="2" one="yes" private="yes">
   <atom label="ordering/Ord$0"/>
</sig>

<field label="First" ID="18" parentID="13" private="yes">
   <tuple> <atom label="ordering/Ord$0"/> <atom label="Small$0"/> </tuple>
   <types> <type ID="13"/> <type ID="8"/> </types>
</field>

<field label="Next" ID="19" parentID="13" private="yes">
   <tuple> <atom label="ordering/Ord$0"/> <atom label="Small$0"/> <atom label="Large$0"/> </tuple>
   <types> <type ID="13"/> <type ID="8"/> <type ID="8"/> </types>
</field>

<skolem label="$sample_a" ID="20">
   <tuple> <atom label="Town$0"/> </tuple>
   <types> <type ID="11"/> </types>
</skolem>

<skolem label="$sample_b" ID="21">
   <tuple> <atom label="Town$1"/> </tuple>
   <types> <type ID="11"/> </types>
</skolem>

</instance>

<source filename="/models/towns.als" content="// The model that the samples are for. Only `sample` pins its instance down, so that `any` shows what a file gives.&#x000a;enum Size { Small, Large }&#x000a;&#x000a;sig Town { road: set Town, size: Size, height: Int, motto: String }&#x000a;var sig Snowy in Town {}&#x000a;&#x000a;run any {} for 3 but exactly 2 String&#x000a;&#x000a;run sample {&#x000a;  some disj a, b: Town {&#x000a;    Town = a + b and road = a-&gt;b&#x000a;    size = a-&gt;Large + b-&gt;Small and height = a-&gt;-1 + b-&gt;7 and motto = a-&gt;&quot;&lt;é&gt;&quot; + b-&gt;&quot;up&quot;&#x000a;    no Snowy and after always Snowy = b&#x000a;  }&#x000a;} for 2&#x000a;"/>

</alloy>
